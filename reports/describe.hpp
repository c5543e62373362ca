// Problems, answers and measurements in words.
#pragma once

#include <span>

#include "oracle/problem.hpp"
#include "reports/source.hpp"

namespace trisafe::reports {

/// Such as "clatps UPLO=U TRANS=N DIAG=N NORMIN=N n=3".
std::string describe_call(const oracle::Problem& problem);

/// Such as "pass" or "FAIL finite/x-not-finite". A pass mentions the shortfalls that `contract` leaves out.
std::string describe_verdict(const oracle::Verdicts& verdicts, oracle::Contract contract);

/// The version, with integer width and flush-to-zero where they are not the usual.
std::string describe_subject(const SubjectInfo& subject);

bool is_the_systems(std::string_view path);

/// Whose library it is, and its file. Empty for our own solvers and for a program.
std::string describe_origin(const SubjectInfo& subject);

/// describe_subject() with the file that was judged, if the user named one.
std::string describe_build(const SubjectInfo& subject);

/// Such as "100,012 cases of clatps, seed 1".
std::string describe_cases(const Campaign& campaign, Shard shard, std::uint64_t cases);

/// Which cases the statistics speak of, as a sentence; empty if all.
std::string describe_sample(const Summary& summary);

/// To one decimal.
std::string in_bits(double bits);

/// 2^log2_value to three digits, or as a power of two where that is shorter.
std::string from_log2(double log2_value);

}  // namespace trisafe::reports
