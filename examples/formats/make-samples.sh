#!/bin/sh
# Makes the two sample objects with binutils: one of each class and byte order.
cd "$(dirname "$0")" || exit
printf 'hello' > greeting
objcopy -I binary -O elf32-big greeting big32.elf
objcopy -I binary -O elf64-little greeting little64.elf
rm greeting
