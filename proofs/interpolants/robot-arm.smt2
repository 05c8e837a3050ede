; A planar arm with links of length 1 and 0.8, and a round obstacle.
; The interpolant is a region of the plane that holds every position of the tip, and no point of the obstacle.
(declare-const x Real)
(declare-const y Real)
(declare-const shoulder Real)
(declare-const elbow Real)
(assert (! (and (<= 0 shoulder 1.5) (<= 0.3 elbow 1.2)
                (= x (+ (cos shoulder) (* 0.8 (cos (+ shoulder elbow)))))
                (= y (+ (sin shoulder) (* 0.8 (sin (+ shoulder elbow))))))
           :named arm))
(assert (! (<= (+ (^ (- x 0.5) 2) (^ (- y 0.7) 2)) 0.16) :named obstacle))
(check-sat)
(get-interpolants arm obstacle)
