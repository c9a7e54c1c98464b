;; `node runtime/build/kernel.mjs` assembles this into swap-kernel.ts.
(module
  (memory (export "memory") 2 2)

  ;; Each width has a loop of its own: where the lanes are not a constant, the engine clamps them for every swizzle,
  ;; which doubles the time.

  (func $swap2 (param $at i32) (param $end i32)
    (local $lanes v128)
    (local.set $lanes (v128.const i8x16 1 0 3 2 5 4 7 6 9 8 11 10 13 12 15 14))
    (loop $next
      (v128.store offset=0 (local.get $at) (i8x16.swizzle (v128.load offset=0 (local.get $at)) (local.get $lanes)))
      (v128.store offset=16 (local.get $at) (i8x16.swizzle (v128.load offset=16 (local.get $at)) (local.get $lanes)))
      (v128.store offset=32 (local.get $at) (i8x16.swizzle (v128.load offset=32 (local.get $at)) (local.get $lanes)))
      (v128.store offset=48 (local.get $at) (i8x16.swizzle (v128.load offset=48 (local.get $at)) (local.get $lanes)))
      (v128.store offset=64 (local.get $at) (i8x16.swizzle (v128.load offset=64 (local.get $at)) (local.get $lanes)))
      (v128.store offset=80 (local.get $at) (i8x16.swizzle (v128.load offset=80 (local.get $at)) (local.get $lanes)))
      (v128.store offset=96 (local.get $at) (i8x16.swizzle (v128.load offset=96 (local.get $at)) (local.get $lanes)))
      (v128.store offset=112 (local.get $at) (i8x16.swizzle (v128.load offset=112 (local.get $at)) (local.get $lanes)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 128))) (local.get $end)))))

  (func $swap4 (param $at i32) (param $end i32)
    (local $lanes v128)
    (local.set $lanes (v128.const i8x16 3 2 1 0 7 6 5 4 11 10 9 8 15 14 13 12))
    (loop $next
      (v128.store offset=0 (local.get $at) (i8x16.swizzle (v128.load offset=0 (local.get $at)) (local.get $lanes)))
      (v128.store offset=16 (local.get $at) (i8x16.swizzle (v128.load offset=16 (local.get $at)) (local.get $lanes)))
      (v128.store offset=32 (local.get $at) (i8x16.swizzle (v128.load offset=32 (local.get $at)) (local.get $lanes)))
      (v128.store offset=48 (local.get $at) (i8x16.swizzle (v128.load offset=48 (local.get $at)) (local.get $lanes)))
      (v128.store offset=64 (local.get $at) (i8x16.swizzle (v128.load offset=64 (local.get $at)) (local.get $lanes)))
      (v128.store offset=80 (local.get $at) (i8x16.swizzle (v128.load offset=80 (local.get $at)) (local.get $lanes)))
      (v128.store offset=96 (local.get $at) (i8x16.swizzle (v128.load offset=96 (local.get $at)) (local.get $lanes)))
      (v128.store offset=112 (local.get $at) (i8x16.swizzle (v128.load offset=112 (local.get $at)) (local.get $lanes)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 128))) (local.get $end)))))

  (func $swap8 (param $at i32) (param $end i32)
    (local $lanes v128)
    (local.set $lanes (v128.const i8x16 7 6 5 4 3 2 1 0 15 14 13 12 11 10 9 8))
    (loop $next
      (v128.store offset=0 (local.get $at) (i8x16.swizzle (v128.load offset=0 (local.get $at)) (local.get $lanes)))
      (v128.store offset=16 (local.get $at) (i8x16.swizzle (v128.load offset=16 (local.get $at)) (local.get $lanes)))
      (v128.store offset=32 (local.get $at) (i8x16.swizzle (v128.load offset=32 (local.get $at)) (local.get $lanes)))
      (v128.store offset=48 (local.get $at) (i8x16.swizzle (v128.load offset=48 (local.get $at)) (local.get $lanes)))
      (v128.store offset=64 (local.get $at) (i8x16.swizzle (v128.load offset=64 (local.get $at)) (local.get $lanes)))
      (v128.store offset=80 (local.get $at) (i8x16.swizzle (v128.load offset=80 (local.get $at)) (local.get $lanes)))
      (v128.store offset=96 (local.get $at) (i8x16.swizzle (v128.load offset=96 (local.get $at)) (local.get $lanes)))
      (v128.store offset=112 (local.get $at) (i8x16.swizzle (v128.load offset=112 (local.get $at)) (local.get $lanes)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 128))) (local.get $end)))))

  ;; Reverses each group of $width bytes (2, 4 or 8) from $at up to $end, in whole strides of 128 bytes.
  (func (export "swap") (param $at i32) (param $end i32) (param $width i32)
    (if (i32.eq (local.get $width) (i32.const 2)) (then (call $swap2 (local.get $at) (local.get $end))))
    (if (i32.eq (local.get $width) (i32.const 4)) (then (call $swap4 (local.get $at) (local.get $end))))
    (if (i32.eq (local.get $width) (i32.const 8)) (then (call $swap8 (local.get $at) (local.get $end))))))
