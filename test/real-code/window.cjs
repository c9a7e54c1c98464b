// Stands in for the one dependency of mux.js, which gives the global object.
module.exports = globalThis;
