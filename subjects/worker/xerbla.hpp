// The worker's own XERBLA, which every library finds first unless it binds its calls itself.
#pragma once

#include "oracle/answer.hpp"

namespace trisafe::subjects {

/// Tells our XERBLA where the subject's own lies. With `always`, each call goes on to that one. Otherwise
/// only a call does whose arguments are not those of LAPACK's, and which therefore meant a function of its
/// own.
void use_own_xerbla(void* subject, bool always);

/// Moves the first call of XERBLA that this thread made since the last look, if any, into `observed`.
void take_xerbla_call(oracle::Observed& observed);

}  // namespace trisafe::subjects
