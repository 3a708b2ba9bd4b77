# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b140xw03.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Notebook panels with a built-in LED driver

maintainers:
  - DRI developers <dri-devel@lists.freedesktop.org>

description: |
  Panels whose connector carries the supply, the dimming input and the enable
  input of a built-in LED driver. These three are ordered and timed against the
  logic supply and the video. Without pwms or backlight, the board ties the
  dimming input high.

  An eDP panel belongs in the aux-bus node of its controller, if that has one.

  A panel that is listed here needs only its wiring. Any other takes one of the
  two generic compatibles, and its datasheet's figures.

# Without this, the fallback compatible would select other makers' panels too.
select:
  properties:
    compatible:
      contains:
        enum:
          - auo,b140xtn06.0
          - auo,b140xw03
          - auo,b156xtn03.4
          - auo,g156han02.0
          - ivo,m140nwr2
          - panel-notebook-edp
          - panel-notebook-lvds
  required:
    - compatible

properties:
  compatible:
    minItems: 1
    items:
      - enum:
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
            # Any eDP panel that the node describes
          - panel-notebook-edp
            # Any LVDS panel that the node describes
          - panel-notebook-lvds
      - const: panel-lvds
        description:
          Only on the LVDS output of an Allwinner TCON, which sends parallel RGB
          to any other panel.

  power-supply:
    description: VDD, the logic supply.

  enable-gpios:
    minItems: 1
    maxItems: 4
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

  pwm-inverted:
    type: boolean
    description:
      The board has an inverter between the PWM and the dimming input, and the
      PWM's specifier has no flag to say so.

  led-enable-gpios:
    minItems: 1
    maxItems: 4
    description:
      LED_EN, the enable input of the LED driver. It is absent if the board ties
      the input high.

  default-brightness:
    maximum: 65535
    description:
      The brightness at start, unless the panel is lit already. 0 is off. Without
      a table, 1 to 255 run from the panel's minimum duty to 100%. Without pwms,
      1 is on. The default is the brightest.

  brightness-levels:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 4096
    description:
      The duty of each brightness, as in pwm-backlight.yaml, but never below the
      panel's minimum. A table that falls stands for an inverter on the board.

  num-interpolated-steps:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    description: The number of steps from one entry of the table to the next.

  default-brightness-level:
    maximum: 65535
    description:
      The brightness at start, as pwm-backlight.yaml names it. It means the same
      as default-brightness.

  backlight:
    description:
      A backlight that has the dimming and enable inputs. It must keep the
      panel's delays between the two. One that is disabled counts as absent.

  data-mapping:
    description:
      The LVDS mapping that the source sends. For an 18-bit panel the default is
      jeida-18. It also takes jeida-24, and leaves the fourth pair unused.

  parallel-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum:
      - bgr666
      - bgr666-padhi
      - bgr888
      - rgb565
      - rgb565-padhi
      - rgb666
      - rgb666-padhi
      - rgb888
    description:
      How an LVDS encoder in front of the panel is wired to the source's parallel
      pins. With padhi, each colour starts at a multiple of eight pins.

  self-test-gpios:
    maxItems: 1
    description: The input that selects the panel's built-in test pattern.

  ddc-i2c-bus:
    description: The bus on the panel's DDC pins.

  panel-timing:
    description:
      For a listed panel, a timing within its ranges, for a source that cannot
      make the panel's own. For any other, its own timing, where three values
      give the range that the panel allows.

  vdd-range-microvolt:
    description: The lowest and the highest voltage at which VDD may operate.
    items:
      - minimum: 1000000
        maximum: 24000000
      - minimum: 1000000
        maximum: 24000000

  vled-range-microvolt:
    description: The lowest and the highest voltage at which VLED may operate.
    items:
      - minimum: 1000000
        maximum: 60000000
      - minimum: 1000000
        maximum: 60000000

  pwm-range-hz:
    description: The lowest and the highest frequency of the dimming input.
    items:
      - minimum: 20
        maximum: 200000
      - minimum: 20
        maximum: 200000

  pwm-min-duty-percent:
    description: The least duty that the dimming input takes.
    minimum: 1
    maximum: 99

  pwm-min-duty-below-1khz-percent:
    description: The least duty below 1 kHz, if that differs.
    minimum: 1
    maximum: 99

  power-sequence:
    type: object
    description: |
      The datasheet's whole power sequence, with one child for each of its rows,
      up to 24. It replaces the sequence of a listed panel.

      A supply is on or off where its ramp starts, and good or down where the
      ramp ends. A row may have these pairs of edges:

        With a min of up to 10 ms and a max, which the board must keep:
          vdd-on to vdd-good, vdd-off to vdd-down,
          vled-on to vled-good, vled-off to vled-down
        With a min and a max:
          vdd-good to video-on (LVDS only),
          vled-on or vled-good to pwm-on, pwm-on to led-en-on,
          led-en-off to pwm-off, pwm-off to vled-off
        With a min only:
          video-on to vled-on or led-en-on,
          led-en-off or vled-down to video-off, vdd-down to vdd-on
        With a min of 0 and a max:
          video-on to picture, video-off to vdd-off,
          and for eDP only, vdd-good to black-video or hpd, hpd to
          link-training, link-training to link-idle, link-idle to video-on

      Two rows are required, each with a min above 0: the off time from vdd-down
      to vdd-on, and the wait from video-on to vled-on or led-en-on. An eDP
      panel also needs the max from vdd-good to hpd.

    additionalProperties:
      type: object
      additionalProperties: false

      properties:
        label:
          pattern: '^[A-Za-z0-9]{1,5}$'
          description:
            The datasheet's name for the row. The default is the node's name in
            capitals, which must then be as short.

        from-edge:
          $ref: /schemas/types.yaml#/definitions/string
          description: The edge that starts the time.
          enum: [hpd, led-en-off, link-idle, link-training, pwm-off, pwm-on,
                 vdd-down, vdd-good, vdd-off, vdd-on, video-off, video-on,
                 vled-down, vled-good, vled-off, vled-on]

        to-edge:
          $ref: /schemas/types.yaml#/definitions/string
          description: The edge that ends the time.
          enum: [black-video, hpd, led-en-on, link-idle, link-training, picture,
                 pwm-off, pwm-on, vdd-down, vdd-good, vdd-off, vdd-on,
                 video-off, video-on, vled-down, vled-good, vled-off, vled-on]

        min-us:
          description: The least time between the two edges.
          maximum: 5000000

        max-us:
          description: The longest time between them, if there is a limit.
          maximum: 5000000

      required:
        - from-edge
        - to-edge
        - min-us

  height-mm: true
  hpd-gpios: true
  label: true
  no-hpd: true
  port: true
  ports: true
  rotation: true
  width-mm: true

required:
  - compatible
  - power-supply

anyOf:
  - required: [port]
  - required: [ports]

dependencies:
  brightness-levels: [pwms]
  num-interpolated-steps: [brightness-levels]
  pwm-inverted: [pwms]

allOf:
  - $ref: panel-common.yaml#
  - $ref: /schemas/display/lvds-data-mapping.yaml#

  - if:
      required:
        - backlight
    then:
      properties:
        default-brightness: false
        default-brightness-level: false
        led-enable-gpios: false
        pwms: false

  - if:
      not:
        required:
          - brightness-levels
    then:
      properties:
        default-brightness:
          maximum: 255
        default-brightness-level:
          maximum: 255

  - if:
      not:
        required:
          - pwms
    then:
      properties:
        default-brightness:
          maximum: 1
        default-brightness-level:
          maximum: 1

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
            enum:
              - auo,g156han02.0
              - panel-notebook-edp
    then:
      properties:
        compatible:
          maxItems: 1
        data-mapping: false
        ddc-i2c-bus: false
        parallel-format: false
    else:
      properties:
        hpd-gpios: false
        no-hpd: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - panel-notebook-edp
              - panel-notebook-lvds
    then:
      required:
        - panel-timing
        - power-sequence
        - pwm-min-duty-percent
        - pwm-range-hz
        - vdd-range-microvolt
        - vled-range-microvolt

      # Without a size, the driver of panel-lvds cannot take the panel.
      if:
        properties:
          compatible:
            contains:
              const: panel-lvds
      then:
        properties:
          height-mm: false
          width-mm: false
      else:
        required:
          - height-mm
          - width-mm
    else:
      properties:
        height-mm: false
        pwm-min-duty-below-1khz-percent: false
        pwm-min-duty-percent: false
        pwm-range-hz: false
        vdd-range-microvolt: false
        vled-range-microvolt: false
        width-mm: false

  - if:
      properties:
        compatible:
          contains:
            const: panel-notebook-lvds
    then:
      properties:
        data-mapping:
          enum: [jeida-18, jeida-24, vesa-24]
      required:
        - data-mapping
    else:
      properties:
        data-mapping:
          enum: [jeida-18, jeida-24]
        ports: false

  - if:
      required:
        - ports
    then:
      $ref: /schemas/display/lvds-dual-ports.yaml#

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - auo,g156han02.0
                - ivo,m140nwr2
                - panel-notebook-edp
                - panel-notebook-lvds
    then:
      properties:
        self-test-gpios: false

additionalProperties: false

examples:
  - |
    panel {
        compatible = "ivo,m140nwr2";
        backlight = <&backlight>;
        power-supply = <&reg_lcd_3v3>;
        vled-supply = <&reg_lcd_12v>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b140xw03";
        ddc-i2c-bus = <&i2c2>;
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
            backlight = <&backlight>;
            hpd-gpios = <&gpio1 11 GPIO_ACTIVE_HIGH>;
            power-supply = <&reg_lcd_3v3>;
            vled-supply = <&reg_lcd_12v>;

            port {
                endpoint {
                    remote-endpoint = <&edp_out>;
                };
            };
        };
    };

  - |
    panel {
        compatible = "panel-notebook-lvds";
        data-mapping = "jeida-18";
        height-mm = <165>;
        power-supply = <&reg_lcd_3v3>;
        pwm-min-duty-percent = <5>;
        pwm-range-hz = <200 20000>;
        pwms = <&pwm1 0 1000000 0>;
        vdd-range-microvolt = <3000000 3600000>;
        vled-range-microvolt = <7000000 21000000>;
        width-mm = <293>;

        panel-timing {
            clock-frequency = <69300000>;
            hactive = <1366>;
            hback-porch = <10>;
            hfront-porch = <48>;
            hsync-len = <32>;
            vactive = <768>;
            vback-porch = <16>;
            vfront-porch = <3>;
            vsync-len = <6>;
        };

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };

        power-sequence {
            t2 {
                from-edge = "vdd-good";
                max-us = <50000>;
                min-us = <0>;
                to-edge = "video-on";
            };

            t3 {
                from-edge = "video-on";
                min-us = <200000>;
                to-edge = "led-en-on";
            };

            t7 {
                from-edge = "vdd-down";
                min-us = <500000>;
                to-edge = "vdd-on";
            };
        };
    };
