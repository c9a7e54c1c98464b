/* eslint-disable -- it holds what a style guide forbids, on purpose */
// Syntax that instrumenting could break. It prints the same with and without.
const b = require("node:fs").readFileSync(process.argv[2])
const log = []
const say = (...values) => { log.push(values); return values[0] }
const fails = (work) => { try { work() } catch (error) { say(error.name, error.message) } }

let i = 0
i++
b[i] | b[i + 1] << 8
let after = b[1]
after += b[2]
;[i, after] = [after, i]
say(i, after)

const order = { get a() { say("a"); return { get m() { say("m"); return function () { return say(this === undefined) } } } } }
order.a.m(say(1), say(2))
order[say("a")][say("m")]()
const counted = new Proxy([1, 2], { get: (list, key) => (say(String(key)), list[key]), has: () => say("has"), getPrototypeOf: () => say(null) })
say(counted[0] + counted[1], counted.length)
const once = { valueOf: () => say(3) }
say(once + b[0], b[once] , new DataView(b.buffer, b.byteOffset).getUint8(once))

const none = null
say(none?.[say("never")].x.y(), none?.f(b[0]), b?.[1], order.missing?.(b[0]), (order?.a).m(), delete none?.x)
const named = function () {}, arrow = () => ({}), Klass = class {}
let later; later = () => {}; later ||= function () {}
const { fallback = () => {} } = {}
say(named.name, arrow.name, Klass.name, later.name, fallback.name, [() => {}][0].name, ((f) => f.name)(function () {}))
say(String(named), `${arrow}`, Klass.toString(), order.a.m.toString(), { m(x) { return x[0] } }.m.toString())
say(String(b.readUInt8).length > 50, String(DataView.prototype.getUint8), DataView.prototype.getUint8.length, b.readUInt8.name)
say(new Function("x", "return x[0]").toString(), named.constructor === Function, named instanceof Function, Function("return this")() === globalThis)

class Base { constructor(x) { this.x = x } m() { return 1 } static s() { return this.name } }
class Derived extends Base {
  #own = b[2]
  field = this.#own + 1
  static count = b[3]
  static { Derived.count += b[1] }
  constructor(x = b[4], { y } = { y: x }) { super(x + y); super.z = 1; this.target = new.target.name }
  m() { return super.m() + super["m"]() + this.#own++ }
  static has(other) { return #own in other }
  *[Symbol.iterator]() { yield b[0]; yield* [b[1]]; return yield }
}
say(new Derived, new Derived(1).m(), Derived.count, Derived.s(), Derived.has({}), [...new Derived()], String(Derived.s), new { Base }["Base"](b[5]))

function sloppy(a) { arguments[0] = 9; with ({ w: b[1] }) { w += 1; say(w) } eval("var e = a + b[1]"); return [a, e, typeof undeclared, this === globalThis] }
function strict() { "use strict"
  return this }
say(sloppy(b[0]), strict(), (([x, , ...rest], y) => [x, rest.length, y])(b, 1), (function ([x], { length }) { return x + length })(b, b))
outer: for (const x of b) { for (var k in [1, 2]) { if (x > 1) break outer; else continue outer } }
for (var [p, q] = b, n = 0; n < 2; n++) say(p, q)
do n--
while (n > 0) say(n)
const closures = []
for (let byte of b.subarray(0, 3)) closures.push(() => byte)
switch (b[1]) { case b[0]: say("no"); case b[1]: { let inner = b[2]; say(inner) } default: say(closures.map((f) => f())) }
say((() => { try { return b[1] } finally { say("finally") } })(), (function () { if (b[0]) return
  else return"x"+b[1] })(), (async => async)(1), ((/* => */) /* => */ => (b[0], b[1]))())
const tag = { t(parts, value) { return [this === tag, parts.raw, value] } }
say(tag.t`a${b[1]}`, tag["t"]`b`, `${b[1]}-${b[2]}`, -b[1], (-b[2]) ** 2, !b[0], void b[0], b[1] in [1, 2], 1..toFixed(b[1]))
const frozen = Object.freeze({ v: b[1], list: Object.freeze([b[1], , b[2]]) })
say(frozen, Reflect.ownKeys(frozen), Reflect.ownKeys(b).length, structuredClone(frozen), { __proto__: null, [b[1]]: b[2], ...frozen })
say(Object.getOwnPropertyNames(globalThis).filter((name) => name.includes("$")), process.execArgv, require.main === module)
const moved = Uint8Array.from(b); structuredClone(moved.buffer, { transfer: [moved.buffer] }); say(moved[0], moved.length)
const depth = (left) => (left === 0 ? b[0] : 1 + depth(left - 1))
say(depth(9000))

fails(() => none.x)
fails(() => order.missing(b[0]))
fails(() => b.readUInt32BE(b.length))
fails(() => new DataView(b.buffer).getUint8(-1))
fails(() => { const { x } = none })
fails(() => { early = b[0]; let early })
fails(() => { const fixed = 1; fixed += b[1] })
try { b[0] + b[1] + null.x } catch (error) { say(error.stack.split("\n")[1]) }

;(async () => {
  for await (const x of [Promise.resolve(b[1])]) say(x, await(b[2]))
  Promise.resolve().then(() => say("tick 1")).then(() => say("tick 2"))
  say(await (async () => b[3])())
  console.log(require("node:util").inspect(log, { depth: null, maxArrayLength: null }))
})() // The last line has no line break.