# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What must hold of any receiver's epochs, whatever decoded them."""
import math
from typing import Iterator

from support import Json

LIGHT = 299792458
MHZ = {"1": 1575.42, "2": 1227.6, "5": 1176.45, "6": 1278.75, "7": 1207.14}
GLONASS_MHZ = {"1": (1602, 0.5625), "2": (1246, 0.4375)}


def wavelength(obs: Json) -> float:
    """Without its channel, a GLONASS carrier is right to 0.3%."""
    system, band = obs["sv"][0], obs["sig"][0]
    if system == "R":
        centre, spacing = GLONASS_MHZ[band]
        return LIGHT / 1e6 / (centre + spacing * int(obs.get("channel", 0)))
    return LIGHT / 1e6 / (1561.098 if system + band == "C2" else MHZ[band])


def ecef(fix: Json) -> tuple[float, float, float]:
    lat, lon = math.radians(fix["lat"]), math.radians(fix["lon"])
    e2 = 1 - (1 - 1 / 298.257223563) ** 2
    n = 6378137 / math.sqrt(1 - e2 * math.sin(lat) ** 2)
    from_axis = (n + fix["alt_hae"]) * math.cos(lat)
    return (from_axis * math.cos(lon), from_axis * math.sin(lon),
            (n * (1 - e2) + fix["alt_hae"]) * math.sin(lat))


def doppler_errors(epochs: list[Json], kind: str
                   ) -> Iterator[tuple[str, float]]:
    """Each satellite, and the m/s by which its range or phase defies Doppler.

    This fails for a wrong sign, scale, offset or frequency of either.
    """
    last: dict[tuple[str, object, str], tuple[float, Json]] = {}
    for epoch in epochs:
        for obs in epoch.get("obs", []):
            if kind not in obs or "doppler" not in obs:
                continue
            unnamed = obs["sv"] == "R00"
            key = obs["sv"], unnamed and obs["channel"], obs["sig"]
            if key in last:
                then, old = last[key]
                rate = (obs[kind] - old[kind]) / (epoch["gps_tow"] - then)
                rate *= wavelength(obs) if kind == "phase" else 1
                shift = (obs["doppler"] + old["doppler"]) / 2
                yield obs["sv"], rate + shift * wavelength(obs)
            last[key] = epoch["gps_tow"], obs


def assert_one_record_an_instant(epochs: list[Json]) -> None:
    times = [e["gps_tow"] for e in epochs if "gps_tow" in e]
    assert times and all(b - a > 0.01 for a, b in zip(times, times[1:]))
    assert not any(e.get("late") or e.get("incomplete") for e in epochs)
