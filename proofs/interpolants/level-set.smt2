; A damped pendulum, with angle x and speed y, never gains energy.
; The interpolant holds the level set of the energy at its release, and none of the unsafe states.
(declare-const x Real)
(declare-const y Real)
(declare-const x0 Real)
(declare-const y0 Real)
(define-fun energy ((angle Real) (speed Real)) Real (+ (- 1 (cos angle)) (* 0.5 speed speed)))
(assert (and (<= (- 3) x 3) (<= (- 3) y 3)))
(assert (! (and (<= (- 0.6) x0 0.6) (<= (- 0.4) y0 0.4) (<= (energy x y) (energy x0 y0))) :named reachable))
(assert (! (or (>= (abs (+ x y)) 1.3) (>= (abs (- x y)) 1.3) (>= (abs x) 1) (>= (abs y) 1)) :named unsafe))
(check-sat)
(get-interpolants reachable unsafe)
