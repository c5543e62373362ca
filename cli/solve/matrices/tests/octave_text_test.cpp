#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

// Octave 7.3 wrote the seeds from A = [2 0; 0.1 4].
Dense octave(std::string_view name) { return dense(read_seed("octave_text/types.txt", name)); }

TEST(OctaveText, ReadsEachNumericType) {
  for (const char* name : {"A", "S", "st.field"}) EXPECT_EQ(octave(name), (Dense{2, 0, 0.1, 4})) << name;
  for (const char* name : {"Z", "SZ"})
    EXPECT_EQ(octave(name), (Dense{{2, 4}, 0, {0.1, 0.2}, {4, 8}})) << name;
  for (const char* name : {"L", "SL"}) EXPECT_EQ(octave(name), (Dense{1, 0, 1, 1})) << name;
  EXPECT_EQ(octave("F"), (Dense{2, 0, 0.1F, 4}));
  EXPECT_TRUE(read_seed("octave_text/types.txt", "F").type.is_single);
  EXPECT_EQ(octave("I"), (Dense{20, 0, 1, 40}));
  EXPECT_EQ(octave("D"), (Dense{2, 0, 0, 4}));
  EXPECT_EQ(octave("k"), (Dense{3}));
  EXPECT_EQ(octave("r"), (Dense{5, 3, 1}));
}

TEST(OctaveText, FieldsAndElementsAreNamedAfterTheirOwners) {
  const auto nested = [](std::string_view name) { return dense(read_seed("octave_text/nested.txt", name)); };
  const std::vector<std::pair<std::string, Dense>> arrays{{"old.A", {3, 0, 1, 5}},
                                                          {"old.deep.er.A", {7, 0, 1, 8}},
                                                          {"old.b", {1, 2}},
                                                          {"runs(1).A", {1, 0, 1, 1}},
                                                          {"runs(2).A", {2, 0, 2, 2}},
                                                          {"runs(1).b", {5}},
                                                          {"runs(2).b{1}", {6}},
                                                          {"c{1}", {9, 0, 1, 9}},
                                                          {"c{3}.A", {11}},
                                                          {"found", {2, 3}},
                                                          {"cube{2}", {17}},
                                                          {"G.A", {19}},
                                                          {"A", {2, 0, 1, 4}},
                                                          {"b", {2, 5}}};
  for (const auto& [name, values] : arrays) EXPECT_EQ(nested(name), values) << name;
  // With the empty cube{1}; not what the function f has captured, nor the lines of the string old.note.
  EXPECT_THAT(error_of([&] { nested(""); }), HasSubstr("holds 15 arrays: old.A (2 by 2), old.deep.er.A"));
  EXPECT_THAT(error_of([] { octave("field"); }), HasSubstr("no numeric array named 'field'"));
}

TEST(OctaveText, EveryFlawGetsItsCause) {
  EXPECT_THAT(error_of([] { octave(""); }), HasSubstr("A (2 by 2), D (2 by 2)"));
  EXPECT_THAT(error_of([] { octave("text"); }), HasSubstr("no numeric array named 'text'"));
  EXPECT_THAT(error_of([] { octave("N"); }), HasSubstr("3 dimensions"));
  const Flaws flaws{
      {"matrix\n# rows: 2\n# columns: 1\n1\n", "line 5: the variable is truncated"},
      {"matrix\n# rows: 1\n# columns: 1\n1\n2\n", "line 6: more values"},
      {"matrix\n# rows: 1\n# columns: 1\n1 2\n", "line 5: expected 1 number"},
      {"matrix\n# rows: 40000\n# columns: 40000\n", "too large"},
      {"double_range\n0 1 0.1\n", "save full(A) instead"},
      {"sparse matrix\n# nnz: 1\n# rows: 1\n# columns: 1\n2 1 1\n", "the row index 2 is outside"}};
  for (const auto& flaw : flaws)
    EXPECT_THAT(error_of([&] { read_bytes("# name: A\n# type: " + flaw.first); }), HasSubstr(flaw.second));
}

}  // namespace
}  // namespace trisafe::test
