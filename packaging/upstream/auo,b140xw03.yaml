# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b140xw03.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO and IVO notebook panels with a built-in LED driver

maintainers:
  - DRI developers <dri-devel@lists.freedesktop.org>

description: |
  Panels whose connector carries the supply, the dimming input and the enable
  input of a built-in LED driver. The panel's power sequence orders and times
  these three against the logic supply and the video.

  The eDP panel belongs in the aux-bus node of its controller, if that has one.

properties:
  compatible:
    enum:
        # AU Optronics B140XTN06.0, 14.0" 1366x768, LVDS
      - auo,b140xtn06.0
        # AU Optronics B140XW03 V0, 14.0" 1366x768, LVDS
      - auo,b140xw03
        # AU Optronics B156XTN03.4, 15.6" 1366x768, LVDS
      - auo,b156xtn03.4
        # AU Optronics G156HAN02.0, 15.6" 1920x1080, eDP
      - auo,g156han02.0
        # InfoVision Optoelectronics M140NWR2 R2, 14.0" 1366x768, LVDS
      - ivo,m140nwr2

  power-supply:
    description: VDD, the logic supply.

  enable-gpios:
    maxItems: 1
    description:
      Enables the panel through a switch on the board, as the connector has no
      such pin. It is on whenever VDD is. If the switch is in VDD's line, prefer
      to give the GPIO to the regulator of power-supply.

  vled-supply:
    description:
      VLED, the supply of the LED driver. A hard-wired one is best described as
      a fixed regulator, but may be left out.

  pwms:
    maxItems: 1
    description: |
      The dimming input of the LED driver. It takes these frequencies:
        auo,b140xtn06.0: 800-10000 Hz
        auo,b140xw03: 100-20000 Hz
        auo,b156xtn03.4: 150-10000 Hz
        auo,g156han02.0: 200-15000 Hz
        ivo,m140nwr2: 100-1000 Hz

  led-enable-gpios:
    maxItems: 1
    description:
      LED_EN, the enable input of the LED driver. It is absent if the board ties
      the input high.

  data-mapping:
    description:
      The LVDS mapping that the source sends. For an 18-bit panel the default is
      jeida-18. It also takes jeida-24, and leaves the fourth pair unused.

  hpd-gpios: true
  label: true
  no-hpd: true
  port: true
  rotation: true

required:
  - compatible
  - power-supply
  - pwms
  - port

allOf:
  - $ref: panel-common.yaml#
  - $ref: /schemas/display/lvds-data-mapping.yaml#

  - if:
      required:
        - no-hpd
    then:
      properties:
        hpd-gpios: false

  - if:
      properties:
        compatible:
          contains:
            const: auo,g156han02.0
    then:
      properties:
        data-mapping: false
    else:
      properties:
        data-mapping:
          enum: [jeida-18, jeida-24]
        hpd-gpios: false
        no-hpd: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b140xw03";
        led-enable-gpios = <&gpio1 10 GPIO_ACTIVE_HIGH>;
        power-supply = <&reg_lcd_3v3>;
        pwms = <&pwm1 0 1000000 0>;
        vled-supply = <&reg_lcd_12v>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    aux-bus {
        panel {
            compatible = "auo,g156han02.0";
            hpd-gpios = <&gpio1 11 GPIO_ACTIVE_HIGH>;
            led-enable-gpios = <&gpio1 10 GPIO_ACTIVE_HIGH>;
            power-supply = <&reg_lcd_3v3>;
            pwms = <&pwm1 0 1000000 0>;
            vled-supply = <&reg_lcd_12v>;

            port {
                endpoint {
                    remote-endpoint = <&edp_out>;
                };
            };
        };
    };
