;; `node runtime/build/kernel.mjs` assembles this into swap-kernel.ts.
(module
  (memory (export "memory") 1 1)

  ;; Reverses each group of $width bytes (2, 4 or 8) from $at up to $end, in whole strides of 64 bytes.
  (func (export "swap") (param $at i32) (param $end i32) (param $width i32)
    (local $lanes v128)
    ;; Within a group, the mirror of lane i is i xor ($width - 1).
    (local.set $lanes
      (v128.xor
        (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
        (i8x16.splat (i32.sub (local.get $width) (i32.const 1)))))
    (loop $next
      (v128.store offset=0 (local.get $at) (i8x16.swizzle (v128.load offset=0 (local.get $at)) (local.get $lanes)))
      (v128.store offset=16 (local.get $at) (i8x16.swizzle (v128.load offset=16 (local.get $at)) (local.get $lanes)))
      (v128.store offset=32 (local.get $at) (i8x16.swizzle (v128.load offset=32 (local.get $at)) (local.get $lanes)))
      (v128.store offset=48 (local.get $at) (i8x16.swizzle (v128.load offset=48 (local.get $at)) (local.get $lanes)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))))
