#include "reports/enclosure_table.hpp"

#include "oracle/enclosure.hpp"

namespace trisafe::reports {

bool add_enclosure(const oracle::Judge& judge, const Language& language, kainjow::mustache::object& values) {
  using oracle::Wide;
  if (judge.problem().size() == 0 || !has_one_direction(judge.system())) return false;
  const std::optional<oracle::Enclosure> enclosure = enclose(judge.problem(), judge.system());
  if (!enclosure) return false;
  kainjow::mustache::list discs;
  for (const auto& [centre, radius] : enclosure->discs) {
    // No type of C or Fortran has the range, so each entry brings its own power of two.
    const std::int64_t power = (magnitude(centre) + radius).exponent();
    const auto literal = [&](Wide value) {
      return language.real((value * Wide(1, -power)).to_double(), oracle::Type::d);
    };
    discs.emplace_back(kainjow::mustache::object{{"number", std::to_string(discs.size() + 1)},
                                                 {"re", literal(centre.re)},
                                                 {"im", literal(centre.im)},
                                                 {"radius", literal(radius)},
                                                 {"power", std::to_string(power)}});
  }
  values["discs"] = discs;
  values["anchor"] = std::to_string(enclosure->anchor.value_or(0) + language.first_index);
  return true;
}

}  // namespace trisafe::reports
