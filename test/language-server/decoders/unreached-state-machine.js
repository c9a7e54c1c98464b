const Phase = { Start: 0, Body: 1 };
export class Puller {
  constructor() { this.phase = Phase.Start; this.at = 0; this.bytes = null; }
  feed(buffer) { this.bytes = new Uint8Array(buffer); }
  byte() { return this.bytes[this.at++]; }
  step() {
    switch (this.phase) {
      case Phase.Start: {
        const stamp = this.byte() | (this.byte() << 8) | (this.byte() << 16);
        this.at++;
        this.phase = Phase.Body;
        return stamp;
      }
      case Phase.Body: {
        const entry = this.byte() | (this.byte() << 8);
        return entry;
      }
    }
  }
}
