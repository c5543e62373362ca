// Tables that R, gfortran and the C++ library write while the test runs.
#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

void run_writer(const Scratch& scratch, const std::string& command) {
  const std::string line =
      fmt::format("cd {} && WRITERS={}/../writers && {}", io::shell_quote((scratch / "").native()),
                  io::shell_quote(SEEDS_FOLDER), command);
  ASSERT_EQ(std::system(line.c_str()), 0) << line;
}

TEST(WrittenTables, RsNamesAreNeverTakenForNumbers) {
  const Scratch scratch;
  run_writer(scratch, "Rscript \"$WRITERS\"/tables.R");
  std::map<char, Dense> right{
      {'A', {2, 0, 0, 1.5, 4, 0, -3, 0.25, 8}}, {'b', {2, 9.5, 23.5}}, {'B', {2, 4, 9.5, 19, 23.5, 47}}};
  for (const Complex value : right['A']) right['Z'].push_back(value * Complex(1, -2));
  std::size_t files = 0;
  for (const std::filesystem::path file : std::filesystem::directory_iterator(scratch / "")) {
    const std::string name = file.filename();
    const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
    // Nothing tells these from a table with one more column, or from one that R itself cannot read back.
    if (has("bare") && (has("noheader") ? !has("words") : has("marks") || has("decimals"))) continue;
    ++files;
    const bool is_square = name[0] == 'A' || name[0] == 'Z';
    const std::string text = scratch.read(name);
    matrices::Matrix matrix;
    const std::string error = error_of([&] {
      matrix = read_bytes(text, "",
                          {has("decimalcomma") ? std::optional(',') : std::nullopt,
                           is_square ? std::nullopt : std::optional<std::size_t>(3)});
    });
    // Without quotes, names that are numbers or hold blanks may leave a doubt, or a size that `solve`
    // refuses.
    const bool may_be_refused =
        has("bare") && !has("none") && !has("words") && !(has("counts") && !has("norows"));
    if (may_be_refused && (error != "no error" || matrix.rows != 3 || (is_square && matrix.columns != 3)))
      continue;
    EXPECT_EQ(error, "no error") << name << '\n' << text;
    EXPECT_EQ(dense(matrix), right[name[0]]) << name << '\n' << text;
  }
  EXPECT_EQ(files, 692);
}

TEST(WrittenTables, ComplexNumbersAreReadAsFortranAndCppPrintThem) {
  const Dense right{{1.5, -2}, 0, {3, 4}, {-0.25, 1000}};
  const Scratch scratch;
  run_writer(scratch, "gfortran \"$WRITERS\"/complex.f90 && ./a.out");
  std::vector<std::string> texts;
  for (const char* name : {"listed", "single", "padded", "commas", "separated"})
    texts.push_back(scratch.read(name));
  for (const char* separator : {" ", "\t", ",", ", ", ";"}) {
    for (const std::ios::fmtflags flags :
         {std::ios::dec, std::ios::scientific | std::ios::showpos, std::ios::floatfield}) {
      std::ostringstream out;
      out.flags(flags);
      out << right[0] << separator << right[1] << '\n' << right[2] << separator << right[3] << '\n';
      texts.push_back(out.str());
    }
  }
  for (const std::string& text : texts) {
    Dense values;
    EXPECT_EQ(error_of([&] { values = dense(read_bytes(text)); }), "no error") << text;
    EXPECT_EQ(values, right) << text;
  }
}

}  // namespace
}  // namespace trisafe::test
