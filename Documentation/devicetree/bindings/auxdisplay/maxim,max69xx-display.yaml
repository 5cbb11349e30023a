# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/maxim,max69xx-display.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Digits or a matrix on the outputs of an LED chip

maintainers:
  - The max69xx project <max69xx@example.org>

description:
  On a chain of shift registers or of MAX7219, digit d has the eight outputs from 8d
  to 8d + 7. Seven of them drive its segments, and the eighth can drive a decimal
  point or a colon. Outputs that the display does not use can be LEDs or GPIO lines.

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
      For each of the segments a to g, which of a digit's outputs drives it. No output
      may be given twice. This applies to the text of the chip and of all its zones,
      and does not renumber LEDs.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 7
    maxItems: 7
    items:
      maximum: 7

  maxim,decimal-points:
    description:
      For each digit of the text, which digit's eighth output drives its decimal
      point, or 255 if it has no point. If absent, each digit's own eighth output
      drives its point, unless a colon or an LED uses that output.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 512
    items:
      maximum: 511

  maxim,colons:
    description:
      For each digit of the text, which digit's eighth output drives the colon after
      it, or 255 if no colon follows it.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 512
    items:
      maximum: 511

  maxim,default-message:
    description:
      The text to show from the probe on, in up to 4096 bytes of UTF-8. A matrix or
      an area of fewer than seven rows cannot show text.
    $ref: /schemas/types.yaml#/definitions/string

  matrix:
    description:
      A matrix of LEDs on the outputs from 0 on. It is made of equal blocks, such as
      modules of 8 x 8, and the outputs fill one block before the next. Left, right,
      top and bottom are as seen from the front.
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
        description: The number of LEDs in a column.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 4096

      maxim,block-size:
        description:
          The width and the height of one block, in LEDs. The matrix's width and
          height must be multiples of them.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 2
        maxItems: 2
        items:
          minimum: 1
          maximum: 4096

      maxim,led-order:
        description:
          The corner of a block in which its first output is, and whether the next
          outputs follow along rows or along columns.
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
        description:
          The corner of the matrix in which the first block is, and whether the next
          blocks follow along rows or along columns.
        $ref: /schemas/types.yaml#/definitions/string
        enum: *orders

      maxim,snake:
        description:
          Every second row or column of blocks runs in the opposite direction, and its
          blocks are turned by 180 degrees.
        type: boolean

    required:
      - height

patternProperties:
  # The name of a GPIO hog may begin with "zone-" too.
  '^zone-(?!(.*-)?hog(-[0-9]+)?$)':
    description:
      A zone is a part of the matrix, or some digits, that is a display of its own. It
      appears in sysfs under the node's name. A chip can have up to 32 zones. They may
      overlap each other and the chip's own display, but cannot use an LED's output.
    type: object
    additionalProperties: false

    properties:
      maxim,area:
        description:
          The zone's rectangle, in LEDs and as seen from the front. It must be inside
          the matrix.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        items:
          - description: The number of columns to the left of the zone.
            maximum: 4095
          - description: The number of rows above the zone.
            maximum: 4095
          - description: The width.
            minimum: 1
            maximum: 4096
          - description: The height.
            minimum: 1
            maximum: 4096

      maxim,text-digits:
        description: The zone's digits, from left to right.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 512
        items:
          maximum: 511

      maxim,decimal-points:
        description: As in the chip's node, for the zone's digits.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 512
        items:
          maximum: 511

      maxim,colons:
        description: As in the chip's node, for the zone's digits.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 512
        items:
          maximum: 511

      maxim,default-message:
        description: As in the chip's node, for this zone.
        $ref: /schemas/types.yaml#/definitions/string

    oneOf:
      - required:
          - maxim,area
      - required:
          - maxim,text-digits

    allOf:
      - if:
          required:
            - maxim,area
        then:
          properties:
            maxim,decimal-points: false
            maxim,colons: false

allOf:
  - if:
      required:
        - matrix
    then:
      properties:
        maxim,text-digits: false
        maxim,decimal-points: false
        maxim,colons: false
    else:
      patternProperties:
        '^zone-':
          properties:
            maxim,area: false

  # Beside a matrix, only zones can have digits. This is the case in which none has.
  - if:
      required:
        - matrix
      patternProperties:
        '^zone-':
          properties:
            maxim,text-digits: false
    then:
      properties:
        maxim,segment-order: false

additionalProperties: true
