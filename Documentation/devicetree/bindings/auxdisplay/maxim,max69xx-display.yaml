# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/maxim,max69xx-display.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Digits or a matrix on the outputs of an LED chip

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  On a chain of shift registers or of MAX7219, digit d is outputs 8d to 8d + 7, and
  the one of these that is no segment is the digit's spare. Outputs that the
  display does not use can be LEDs or GPIO lines.

select: false

properties:
  maxim,text-digits:
    description: The digits that show text, from left to right.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 512
    items:
      maximum: 511

  maxim,segment-order:
    description:
      For each of the segments a to g, its output within the digit. Each is given
      once. It applies to text, and not to LEDs.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 7
    maxItems: 7
    items:
      maximum: 7

  maxim,decimal-points:
    description:
      For each text digit, the digit whose spare is its point, or 255 for none. If
      absent, each has its own spare, unless a colon or an LED has that.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 512
    items:
      maximum: 511

  maxim,colons:
    description:
      For each text digit, the digit whose spare is the colon after it, or 255 for
      none.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 512
    items:
      maximum: 511

  maxim,default-message:
    description:
      The text to show from the probe on, in up to 4096 bytes of UTF-8. A matrix
      needs seven rows for it.
    $ref: /schemas/types.yaml#/definitions/string

  matrix:
    description:
      Its LEDs are the outputs from 0 on, block after block. Left, right, top and
      bottom are as seen from the front.
    type: object
    additionalProperties: false

    properties:
      width:
        description:
          The number of LEDs in a row. If absent, the matrix is as wide as the chain's
          outputs can fill, in whole blocks.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 4096

      height:
        description: In LEDs.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 4096

      maxim,block-size:
        description:
          The width and the height that consecutive outputs fill. Such blocks must
          tile the matrix.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 2
        maxItems: 2
        items:
          minimum: 1
          maximum: 4096

      maxim,led-order:
        description:
          The corner of a block's first output, and whether its outputs run along
          rows or columns.
        $ref: /schemas/types.yaml#/definitions/string
        enum: &orders
          - top-left-rows
          - top-left-columns
          - top-right-rows
          - top-right-columns
          - bottom-left-rows
          - bottom-left-columns
          - bottom-right-rows
          - bottom-right-columns

      maxim,block-order:
        description: The same for the blocks of the matrix.
        $ref: /schemas/types.yaml#/definitions/string
        enum: *orders

      maxim,snake:
        description:
          Every second row or column of blocks runs back, and its blocks are turned
          by 180 degrees.
        type: boolean

    required:
      - height

if:
  required:
    - matrix
then:
  properties:
    maxim,text-digits: false
    maxim,segment-order: false
    maxim,decimal-points: false
    maxim,colons: false

additionalProperties: true
