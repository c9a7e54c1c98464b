// Lists the points of an ESRI shapefile, a format that mixes both byte orders, and can write a copy moved east.
//   node examples/records/shapefile.js input.shp [output.shp [distance]]
import { readFileSync, writeFileSync } from "node:fs";
import {
  array,
  ByteReader,
  ByteWriter,
  float64LE,
  int32BE,
  int32LE,
  magic,
  padding,
  struct,
} from "eslint-plugin-endian/runtime";

const POINT = 1;

const Position = struct({ x: float64LE, y: float64LE });

// The format counts lengths in 16-bit words.
const Header = struct({
  fileCode: magic(int32BE, 9994),
  unused: padding(20),
  fileWords: int32BE,
  version: magic(int32LE, 1000),
  shapeType: int32LE,
  min: Position,
  max: Position,
  zRange: array(float64LE, 2),
  mRange: array(float64LE, 2),
});

const PointRecord = struct({
  number: int32BE,
  contentWords: int32BE,
  shapeType: magic(int32LE, POINT),
  position: Position,
});

function readPoints(file) {
  const reader = new ByteReader(file, "LE");
  const header = reader.read(Header);
  if (header.shapeType !== POINT) throw new Error(`The file holds shapes of type ${header.shapeType}, not points`);
  const points = [];
  while (reader.offset < header.fileWords * 2) points.push(reader.read(PointRecord));
  return { header, points };
}

function writeMoved({ header, points }, distance) {
  const writer = new ByteWriter("LE");
  writer.write(Header, header);
  for (const point of points) {
    writer.write(PointRecord, { ...point, position: { x: point.position.x + distance, y: point.position.y } });
  }
  const file = writer.toBytes();
  const { min, max } = Header.view(file);
  min.x += distance;
  max.x += distance;
  return file;
}

const [input, output, distance = "0"] = process.argv.slice(2);
if (!input || Number.isNaN(Number(distance))) throw new Error("Usage: shapefile.js input.shp [output.shp [distance]]");

const { header, points } = readPoints(readFileSync(input));
const show = ({ x, y }) => `(${x.toFixed(2)}, ${y.toFixed(2)})`;
console.log(`${header.fileWords * 2} bytes, from ${show(header.min)} to ${show(header.max)}`);
for (const { number, position } of points) console.log(`${number}: ${show(position)}`);

if (output) writeFileSync(output, writeMoved({ header, points }, Number(distance)));
