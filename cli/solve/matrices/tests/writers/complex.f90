! Prints one complex matrix in Fortran's ways, each to a file of its own.
program complex_text
  implicit none
  complex(8), parameter :: a(2, 2) = reshape([(1.5d0, -2d0), (3d0, 4d0), (0d0, 0d0), (-0.25d0, 1d3)], [2, 2])
  integer :: i
  open (11, file='listed')
  open (12, file='single')
  open (13, file='padded')
  open (14, file='commas', decimal='comma')
  open (15, file='separated')
  do i = 1, 2
    write (11, *) a(i, :)
    write (12, *) cmplx(a(i, :))
    write (13, '(*("(", es12.4, ",", d12.4, ")", :))') a(i, :)
    write (14, *) a(i, :)
    write (15, '(*("(", g0, ", ", g0, ")", :, ", "))') a(i, :)
  end do
end program
