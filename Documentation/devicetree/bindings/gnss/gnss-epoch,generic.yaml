# SPDX-License-Identifier: GPL-2.0-only OR MIT
%YAML 1.2
---
$id: http://devicetree.org/schemas/gnss/gnss-epoch,generic.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: GNSS receivers that speak NMEA, RTCM3, SBP, UBX or UniStar on a UART

maintainers:
  - The gnss-epoch maintainers <maintainers@gnss-epoch.invalid>

description:
  The receiver is a child of its UART's node. The generic compatible suits any
  receiver that sends NMEA, RTCM3, SBP or UBX without being asked.

allOf:
  - $ref: gnss-common.yaml#
  - if:
      properties:
        compatible:
          not:
            contains:
              const: swift-nav,piksi-multi
    then:
      properties:
        swift-nav,uart: false

properties:
  compatible:
    enum:
      - gnss-epoch,generic
      - quectel,l26-dr
      - quectel,l26-p
      - quectel,l26-t
      - quectel,l89
      - st,teseo-app2
      - st,teseo-vi
      - swift-nav,piksi-multi
      - u-blox,gnss
      - unistar,gnss

  max-speed:
    description:
      The fastest that the UART and its wiring can do. The receiver is never
      moved to a higher speed.
    $ref: /schemas/types.yaml#/definitions/uint32

  vcc-supply:
    description: The receiver's main supply.

  reset-gpios:
    description: Holds the receiver in reset while it is asserted.
    maxItems: 1

  swift-nav,uart:
    description: Which of the Piksi's own two UARTs is wired to the host.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    serial {
        gnss {
            compatible = "st,teseo-vi";
            current-speed = <115200>;
            vcc-supply = <&vcc_3v3>;
            timepulse-gpios = <&gpio 18 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
        };
    };
