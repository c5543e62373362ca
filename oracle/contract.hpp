// The names of the clauses and symptoms. Only source files include this, and clauses.hpp says why.
#pragma once

#include "oracle/clauses.hpp"

namespace trisafe::oracle {

enum class Clause : std::uint8_t {
#define TRISAFE_CLAUSE(identifier, ...) identifier,
#define TRISAFE_SYMPTOM(...)
#include "oracle/contract.def"
};

enum class Symptom : std::uint8_t {
#define TRISAFE_CLAUSE(...)
#define TRISAFE_SYMPTOM(identifier, ...) identifier,
#include "oracle/contract.def"
};

}  // namespace trisafe::oracle
