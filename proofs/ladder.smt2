; Can a 5 m ladder reach 4 m up a wall with its foot at least 2 m out?
(set-info :status sat)
(declare-const angle Real)
(assert (< 0 angle (/ real.pi 2)))
(assert (>= (* 5 (sin angle)) 4))
(assert (>= (* 5 (cos angle)) 2))
(check-sat)
