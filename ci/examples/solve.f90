! Calls clatps as any LAPACK user does. With LAPACK 3.11's own, the scale is NaN.
program solve
  implicit none
  real, parameter :: big = huge(1.0)
  complex :: ap(6) = big, x(3) = [big, 0.0, big]
  real :: s, cnorm(3)
  integer :: info
  call clatps('U', 'N', 'N', 'N', 3, ap, x, s, cnorm, info)
  print '(a, f4.1, a, 3f5.1)', 'Fortran: s =', s, ', x =', real(x)
  if (info /= 0 .or. .not. all(x / s == [1, -1, 1])) error stop 1
end program
