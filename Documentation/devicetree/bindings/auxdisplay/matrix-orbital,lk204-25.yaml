# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/matrix-orbital,lk204-25.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Matrix Orbital display modules

maintainers:
  - The mtxorb developers <maintainers@users.noreply.mtxorb.example>

description:
  An LCD, OLED or VFD with a microcontroller that also scans a keypad and
  switches general-purpose outputs. The node is a child of a UART or of an I2C
  bus. The USB models and the clones have no I2C port.

properties:
  compatible:
    description:
      The "generic" model is any other character module, of which only text is
      expected. Names that start with "gl" are graphic modules, which need
      firmware 5.0 or later. "adafruit-backpack" and "minimal" are other makers'
      boards that take a part of the same commands.
    enum:
      - matrix-orbital,adafruit-backpack
      - matrix-orbital,devdevil-lcd202
      - matrix-orbital,devdevil-lcd204
      - matrix-orbital,devdevil-vfd202
      - matrix-orbital,devdevil-vfd204
      - matrix-orbital,generic
      - matrix-orbital,glc24064
      - matrix-orbital,glk12232-16
      - matrix-orbital,glk12232-16-usb
      - matrix-orbital,glk12232-25
      - matrix-orbital,glk12232-25-sm
      - matrix-orbital,glk12232-25-sm-usb
      - matrix-orbital,glk12232-25-usb
      - matrix-orbital,glk19264-7t-1u
      - matrix-orbital,glk19264-7t-1u-422
      - matrix-orbital,glk19264-7t-1u-usb
      - matrix-orbital,glk19264a-7t-1u
      - matrix-orbital,glk19264a-7t-1u-422
      - matrix-orbital,glk19264a-7t-1u-usb
      - matrix-orbital,glk24064-16-1u
      - matrix-orbital,glk24064-16-1u-usb
      - matrix-orbital,glk24064-25
      - matrix-orbital,glk24064-25-422
      - matrix-orbital,glk24064-25-usb
      - matrix-orbital,glk24064r-25-1u
      - matrix-orbital,glk24064r-25-1u-422
      - matrix-orbital,glk24064r-25-1u-usb
      - matrix-orbital,glt12232-sm
      - matrix-orbital,glt12232-sm-usb
      - matrix-orbital,glt24064
      - matrix-orbital,glt24064-422
      - matrix-orbital,glt24064-usb
      - matrix-orbital,glt24064r-1u
      - matrix-orbital,glt24064r-1u-422
      - matrix-orbital,glt24064r-1u-usb
      - matrix-orbital,lcd0821
      - matrix-orbital,lcd2021
      - matrix-orbital,lcd2041
      - matrix-orbital,lcd4021
      - matrix-orbital,lcd4041
      - matrix-orbital,lk082-12
      - matrix-orbital,lk162-12
      - matrix-orbital,lk162-12-tc
      - matrix-orbital,lk162-12-usb
      - matrix-orbital,lk162a-4t
      - matrix-orbital,lk162a-4t-usb
      - matrix-orbital,lk162b-7t
      - matrix-orbital,lk162b-7t-usb
      - matrix-orbital,lk202-24-usb
      - matrix-orbital,lk202-25
      - matrix-orbital,lk202-25-usb
      - matrix-orbital,lk204-24-usb
      - matrix-orbital,lk204-25
      - matrix-orbital,lk204-25-422
      - matrix-orbital,lk204-25-usb
      - matrix-orbital,lk204-25pc
      - matrix-orbital,lk204-7t-1u
      - matrix-orbital,lk204-7t-1u-422
      - matrix-orbital,lk204-7t-1u-usb
      - matrix-orbital,lk402-12
      - matrix-orbital,lk402-25
      - matrix-orbital,lk402-25-422
      - matrix-orbital,lk402-25-usb
      - matrix-orbital,lk404-25
      - matrix-orbital,lk404-25-422
      - matrix-orbital,lk404-25-usb
      - matrix-orbital,lk404-55
      - matrix-orbital,lk404-at
      - matrix-orbital,lk404b-25
      - matrix-orbital,minimal
      - matrix-orbital,moi
      - matrix-orbital,mos
      - matrix-orbital,mou
      - matrix-orbital,ok162-12
      - matrix-orbital,ok162-12-usb
      - matrix-orbital,ok202-25
      - matrix-orbital,ok202-25-usb
      - matrix-orbital,ok204-25
      - matrix-orbital,ok204-25-422
      - matrix-orbital,ok204-25-usb
      - matrix-orbital,oled0821
      - matrix-orbital,oled2041
      - matrix-orbital,pk162-12
      - matrix-orbital,pk202-24-usb
      - matrix-orbital,pk202-25
      - matrix-orbital,pk204-25
      - matrix-orbital,vfd2021
      - matrix-orbital,vfd2041
      - matrix-orbital,vfd4021
      - matrix-orbital,vk162-12
      - matrix-orbital,vk202-24-usb
      - matrix-orbital,vk202-25
      - matrix-orbital,vk202-25-usb
      - matrix-orbital,vk204-24-usb
      - matrix-orbital,vk204-25
      - matrix-orbital,vk204-25-422
      - matrix-orbital,vk204-25-usb
      - matrix-orbital,vk246-25
      - matrix-orbital,vk246-25-422
      - matrix-orbital,vk246-25-usb
      - matrix-orbital,vk402-12
      - matrix-orbital,x-board

  reg:
    description:
      On I2C, the 7-bit address, which is half the one in the module's manual.
    maxItems: 1

  current-speed:
    description:
      On a UART, the rate that the module is set to. Adafruit's backpack comes
      set to 9600.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 76800, 115200]
    default: 19200

  linux,keycodes:
    description:
      The key codes for the keys that the module reports as A, B, C and so on.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 25

  matrix-orbital,gpo-mode:
    description:
      The pins that serve either a keypad or the outputs are wired as outputs.
    type: boolean

  matrix-orbital,brightness-inverted:
    description: This VFD is at its brightest on level 0, not on level 3.
    type: boolean

  display-width-chars:
    description: The number of columns of a model that comes in many sizes.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 40

  display-height-chars:
    description: The number of rows of a model that comes in many sizes.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4

required:
  - compatible

allOf:
  - if:
      properties:
        compatible:
          contains:
            enum:
              - matrix-orbital,adafruit-backpack
              - matrix-orbital,generic
              - matrix-orbital,minimal
              - matrix-orbital,moi
              - matrix-orbital,mos
              - matrix-orbital,mou
              - matrix-orbital,x-board
    then:
      required:
        - display-width-chars
        - display-height-chars
    else:
      properties:
        display-width-chars: false
        display-height-chars: false

  - if:
      required:
        - reg
    then:
      properties:
        current-speed: false

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "matrix-orbital,vk202-25";
            current-speed = <9600>;
            /* KEY_UP, KEY_DOWN, KEY_ENTER */
            linux,keycodes = <103>, <108>, <28>;
        };
    };

  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@28 {
            compatible = "matrix-orbital,lk402-12";
            reg = <0x28>;
            matrix-orbital,gpo-mode;
        };
    };
