# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/maxim,max6971.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX6971 and similar shift-register LED drivers

maintainers:
  - The max69xx project <max69xx@example.org>

description: |
  The node describes a chain of constant-current shift registers, which have 8 or 16
  outputs each. Outputs and GPIO lines are counted from the chip that is nearest to
  the host.

  The chain shows text only if the node has maxim,text-digits, a matrix or a zone.
  The default of maxim,segment-order is <0 1 2 3 4 5 6>. By default, a matrix is one
  block, and its maxim,led-order and maxim,block-order are "top-left-rows".

properties:
  compatible:
    enum:
      - macroblock,mbi5026
      - maxim,max6968
      - maxim,max6969
      - maxim,max6971
      - maxim,max6977
      - maxim,max6978
      - maxim,max6979
      - maxim,max6983
      - onnn,cat4016
      - siti,dm13a
      - st,stp16cp05
      - st,stp16cpc26
      - ti,tlc5916
      - ti,tlc5917
      - ti,tlc5926
      - ti,tlc5927
      - ti,tlc59282

  spi-max-frequency:
    description:
      If absent, the clock is 10 MHz, at which a chain works on 3.3 V. The driver never
      exceeds the part's limit, which is 35 MHz for the TLC59282 and 25 MHz for the
      others.

  spi-3wire: true

  '#daisy-chained-devices':
    description: The number of chips.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 256
    default: 1

  latch-gpios:
    description:
      The GPIO on LE, which is active high. It cannot be a line of a device on the
      same SPI bus. If absent, LE must be wired to the chip select, and the bus must
      have no other device.
    maxItems: 1

  enable-gpios:
    description: The GPIO on OE, which is active low.
    maxItems: 1

  pwms:
    description:
      The PWM on OE. OE is active low, so the PWM is usually inverted. On the TLC5916,
      TLC5917, TLC5926 and TLC5927, the dimmer's shortest pulse, which is 1/255 of the
      period, must last for four SPI clocks or more.
    maxItems: 1

  pwm-names:
    maxItems: 1

  maxim,dout-loopback:
    description:
      The last chip's DOUT is wired to MISO, so the driver can measure the chain's
      length.
    type: boolean

  dimmer:
    type: object
    properties:
      default-brightness:
        maximum: 255

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    $ref: /schemas/leds/maxim,max69xx-led.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: The output.
        items:
          - maximum: 4095

      default-brightness:
        maximum: 1

      led-sources:
        description: The outputs that drive this LED in parallel.
        minItems: 1
        maxItems: 32
        items:
          maximum: 4095

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object

    properties:
      default-brightness:
        maximum: 1

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object

        properties:
          reg:
            items:
              - maximum: 4095

          led-sources:
            description: The outputs that drive this LED in parallel.
            minItems: 1
            maxItems: 32
            items:
              maximum: 4095

dependencies:
  maxim,decimal-points: [ 'maxim,text-digits' ]
  maxim,colons: [ 'maxim,text-digits' ]

allOf:
  - $ref: /schemas/leds/maxim,max69xx.yaml#
  - $ref: /schemas/auxdisplay/maxim,max69xx-display.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - not:
      required:
        - enable-gpios
        - pwms

  - if:
      required:
        - dimmer
    then:
      anyOf:
        - required:
            - enable-gpios
        - required:
            - pwms

  - if:
      required:
        - maxim,default-message
    then:
      anyOf:
        - required:
            - maxim,text-digits
        - required:
            - matrix

  # If no zone has digits, the order of the segments needs digits in the chip's node.
  - if:
      required:
        - maxim,segment-order
      patternProperties:
        '^zone-':
          properties:
            maxim,text-digits: false
    then:
      required:
        - maxim,text-digits

  # These parts have 8 outputs, and the others have 16.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - maxim,max6968
              - maxim,max6977
              - maxim,max6978
              - ti,tlc5916
              - ti,tlc5917
    then:
      patternProperties:
        '^led@[0-9a-f]+$':
          properties:
            reg:
              items:
                - maximum: 2047

  # These parts enter a special mode after a short pulse on OE and a clock while LE is
  # high. So LE cannot be on the chip select, which is high while others use the bus.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,tlc5916
              - ti,tlc5917
              - ti,tlc5926
              - ti,tlc5927
    then:
      required:
        - latch-gpios

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "maxim,max6971";
            reg = <0>;
            spi-max-frequency = <10000000>;
            #daisy-chained-devices = <4>;
            latch-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            enable-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            maxim,dout-loopback;
        };

        led-controller@1 {
            compatible = "ti,tlc5916";
            reg = <1>;
            spi-max-frequency = <1000000>;
            #daisy-chained-devices = <4>;
            latch-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
            maxim,text-digits = <3 2 1 0>;
            maxim,colons = <255 2 255 255>;
            maxim,default-message = "00:00";
        };
    };
