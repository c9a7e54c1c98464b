// On `data` in body(): 0 text[2] tag, 2 u32 LE size, 6 u16 LE planes.
class Image {
  constructor(data) {
    this.data = data;
    this.pos = 0;
    this.tag = this.data.toString("ascii", 0, (this.pos += 2));
    this.body();
  }
  body() {
    this.size = this.data.readUInt32LE(this.pos);
    this.pos += 4;
    this.planes = this.data.readUInt16LE(this.pos);
  }
}
