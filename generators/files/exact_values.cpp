#include "generators/files/exact_values.hpp"

#include <cmath>

#include "io/text.hpp"

namespace trisafe::generators {

using io::Json;
using oracle::Complex;

Json ExactValues::write(Complex value) const {
  return complex_ ? Json::array({io::hex(value.real()), io::hex(value.imag())}) : Json(io::hex(value.real()));
}

Json ExactValues::write(std::span<const Complex> vector) const {
  Json all = Json::array();
  for (const Complex value : vector) all.push_back(write(value));
  if (vector.size() <= 32) return all;
  const Json& usual = all[all.size() / 2];
  Json exceptions = Json::array();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i] != usual) exceptions.push_back(Json::array({i + 1, all[i]}));
  }
  return exceptions.size() > all.size() / 2 ? all : Json{{"fill", usual}, {"except", exceptions}};
}

double ExactValues::read_part(const Json& value, std::string_view what) const {
  if (!value.is_string() && !value.is_number()) throw Error("{} must be a number such as \"0x1.8p+3\"", what);
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  const std::optional<io::Number> number = io::parse_number(text);
  if (!number) throw Error("{}: '{:.40}' is not a number", what, text);
  const double nearest = format_.round(number->value);
  if (number->overflowed || number->underflowed || (nearest != number->value && !std::isnan(nearest))) {
    throw Error("{}: '{:.40}' is not exact in this routine's precision; the nearest value is {}", what, text,
                io::hex(nearest));
  }
  return nearest;
}

Complex ExactValues::read(const Json& value, std::string_view what) const {
  if (!value.is_array()) return read_part(value, what);
  if (!complex_) throw Error("{} must be one real number", what);
  if (value.size() != 2) throw Error("{} must be a real and an imaginary part", what);
  return {read_part(value[0], what), read_part(value[1], what)};
}

std::vector<Complex> ExactValues::read(const Json& vector, std::string_view what, std::size_t n) const {
  std::vector<Complex> values;
  if (vector.is_object()) {
    values.assign(n, read(io::field(vector, "fill"), what));
    // Any other key may be a misspelt "except".
    if (vector.size() == 1) return values;
    for (const Json& exception : io::array_field(vector, "except")) {
      if (!exception.is_array() || exception.size() != 2)
        throw Error("each exception in {} must be [index, value]", what);
      const std::int64_t i =
          io::as_integer(exception[0], fmt::format("an index in {}", what), 1, static_cast<std::int64_t>(n));
      values[static_cast<std::size_t>(i - 1)] = read(exception[1], fmt::format("{}({})", what, i));
    }
    return values;
  }
  if (!vector.is_array() || vector.size() != n) throw Error("{} must be a list of n = {} values", what, n);
  for (const Json& value : vector)
    values.push_back(read(value, fmt::format("{}({})", what, values.size() + 1)));
  return values;
}

}  // namespace trisafe::generators
