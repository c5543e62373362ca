// Keeps a BLAS that was loaded first from replacing the subject's own routines.
#pragma once

#include <set>
#include <string>

namespace trisafe::subjects {

/// Wherever the subject, or a library that came with it, was bound to a function in one of `blas_files` and
/// would have found one of its own, binds it to its own. Returns the names of those functions.
///
/// A program that links the subject ahead of the BLAS gets the same. dlopen() has no such order:
/// RTLD_DEEPBIND would also prefer the subject's default BLAS, and its XERBLA.
std::set<std::string> prefer_own_helpers(void* subject, const std::set<std::string>& subject_files,
                                         const std::set<std::string>& blas_files);

}  // namespace trisafe::subjects
