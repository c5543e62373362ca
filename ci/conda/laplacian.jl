# Prints zpbcon's estimate for the 1-D Laplacian of order 1000, through Julia's own binding of LAPACK.
using LinearAlgebra: BlasInt, libblastrampoline
using LinearAlgebra.BLAS: @blasfunc
using Printf: @printf

function estimate(n::Int)::Float64
    band = repeat(ComplexF64[2, -1], 1, n)
    rcond, info = Ref(0.0), Ref{BlasInt}(0)
    ccall((@blasfunc(zpbtrf_), libblastrampoline), Cvoid,
          (Ref{UInt8}, Ref{BlasInt}, Ref{BlasInt}, Ptr{ComplexF64}, Ref{BlasInt}, Ref{BlasInt}, Clong),
          'L', n, 1, band, 2, info, 1)
    ccall((@blasfunc(zpbcon_), libblastrampoline), Cvoid,
          (Ref{UInt8}, Ref{BlasInt}, Ref{BlasInt}, Ptr{ComplexF64}, Ref{BlasInt}, Ref{Float64}, Ref{Float64},
           Ptr{ComplexF64}, Ptr{Float64}, Ref{BlasInt}, Clong),
          'L', n, 1, band, 2, 4.0, rcond, zeros(ComplexF64, 2n), zeros(n), info, 1)
    return rcond[]
end

@printf("%.4g\n", estimate(1000))
