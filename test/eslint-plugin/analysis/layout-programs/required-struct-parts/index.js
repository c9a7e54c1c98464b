const { Point } = require("./point.js");

module.exports = { Position: Point };
