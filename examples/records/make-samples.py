"""Makes the two sample files with other people's writers: Python's wave module and pyshp."""

import math
import pathlib
import struct
import wave

import shapefile

folder = pathlib.Path(__file__).parent

with wave.open(str(folder / "tone.wav"), "wb") as tone:
    tone.setnchannels(1)
    tone.setsampwidth(2)
    tone.setframerate(8000)
    samples = [round(20000 * math.sin(2 * math.pi * 500 * index / 8000)) for index in range(800)]
    tone.writeframes(struct.pack(f"={len(samples)}h", *samples))

with open(folder / "cities.shp", "wb") as shp, shapefile.Writer(shp=shp, shapeType=shapefile.POINT) as cities:
    for longitude, latitude in [(-9.14, 38.72), (36.82, -1.29), (174.78, -41.29)]:
        cities.point(longitude, latitude)
