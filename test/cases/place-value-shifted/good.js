export function Row(text) {
  this.text = text;
  this.at = 0;
}
Row.prototype.integer = function (size) {
  var total = 0;
  var weight = 1;
  for (var i = 0; i < size; ++i) {
    total += this.text.charCodeAt(this.at++) * weight;
    weight = weight * 256;
  }
  return total;
};
Row.prototype.bigint = function () {
  return this.integer(6);
};
