! Estimates the condition of a packed triangle, and then solves with it directly.
program estimate
  implicit none
  integer, parameter :: n = 40
  complex :: ap(n * (n + 1) / 2), work(2 * n), x(n)
  real :: rwork(n), rcond, scale
  integer :: info, j

  ap = (0.1, -0.3)
  do j = 1, n
    ap(j * (j + 1) / 2) = (4.0, 1.0)
  end do
  call ctpcon('1', 'Upper', 'Non-unit', n, ap, rcond, work, rwork, info)
  x = (1.0, 0.0)
  call clatps('Upper', 'Conjugate transpose', 'Unit', 'N', n, ap, x, scale, rwork, info)
  print *, rcond, scale, x(n), info
end program
