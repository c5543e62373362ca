! Calls chsein, which reaches clatrs through claein. Prints whether the BLAS's scasum is right.
program eigenvectors
  implicit none
  integer, parameter :: n = 24
  complex :: h(n, n) = 0, w(n), left(1, n), right(n, n), work(n*n)
  real :: real_work(n)
  real, external :: scasum
  logical :: wanted(n) = .true., sums_are_right = .true.
  integer :: i, j, found, failed_left(n), failed_right(n), info
  do j = 1, n
    h(1:j, j) = [(cmplx(i, 1), i=1, j)]
    w(j) = h(j, j)
    if (scasum(j, h(1, j), 1) /= j*(j + 3)/2) sums_are_right = .false.
  end do
  call chsein('R', 'N', 'N', wanted, n, h, n, w, left, 1, right, n, n, found, work, real_work, failed_left, &
              failed_right, info)
  print '(l1)', sums_are_right
end program
