#!/bin/sh
# Makes the samples with binutils, Wireshark's tools and FFmpeg.
set -e
cd "$(dirname "$0")"

# One object of each class and byte order.
printf 'hello' > greeting
objcopy -I binary -O elf32-big greeting big32.elf
objcopy -I binary -O elf64-little greeting little64.elf
rm greeting

# Four UDP packets, the last cut short. Wireshark writes the order of its host, so the other is converted.
TZ=UTC text2pcap -q -F pcap -t '%Y-%m-%d %H:%M:%S.%f' -u 4000,4001 - whole.pcap <<'PACKETS'
2024-01-02 03:04:05.000001
0000 61
2024-01-02 03:04:05.250000
0000 00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10 11 12
2024-01-02 03:04:06.500000
0000 00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10 11 12 13
2024-01-02 03:05:00.999999
0000 00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10 11 12 13 14 15 16 17 18 19 1a 1b 1c
PACKETS
editcap -F pcapng -s 63 -a '2:café' whole.pcap little.pcapng
rm -f whole.pcap big.pcapng
node pcapng.js little.pcapng big.pcapng BE > /dev/null

ffmpeg -v error -y -f lavfi -i testsrc=size=48x32:rate=10:duration=0.5 -f lavfi -i sine=sample_rate=8000:duration=0.5 \
  -pix_fmt yuv420p -c:v libx264 -c:a aac -b:a 8k -bitexact clip.mp4
