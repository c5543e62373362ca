#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

std::string utf16(const std::string& text) {
  std::string wide = "\xff\xfe";
  for (const char c : text) wide.append({c, '\0'});
  return wide;
}

TEST(Table, ReadsOneMatrixHoweverItIsSaved) {
  const std::vector<std::string> files{"1.5 0\n-2 4000\n",
                                       "# numpy header\n1.500e+00 0.000e+00\n-2.000e+00 4.000e+03 # a note\n",
                                       "% MATLAB\n   1.5\t 0\n  -2   4D3\n",
                                       "\357\273\2771.5,0\r\n-2,4000\r\n,\r\n",
                                       "1.5, 0,\n-2, 4000,\n",
                                       "\"1.5\",\"0\"\n\"-2\",\"4,000.00\"\n",
                                       "sep=;\n1,5;0\n-2;4.000,0\n",
                                       "1.5;0\n-2;4000\n",
                                       "\"1,5\",0\n-2,4000\n",
                                       "1,5 0\n-2 4,0E+03\n",
                                       utf16("1,5\t0\r\n-2\t4000\r\n"),
                                       "1.5|0\n\u22122|4000",
                                       "Results of run 7\n\nfirst,\"second, last\"\n1.5,0\n-2,4000\n",
                                       ",0,1\n0,1.5,0\n1,-2,4000\n",
                                       "\"\";\"V1\";\"V2\"\n\"1\";1,5;0\n\"2\";-2;4000\n",
                                       ",p,q\nid,kg,m\n1,1.5,0\n2,-2,4000\n",
                                       "name,p,q\np,1.5,0\nq,-2,4000\n",
                                       ",,\n,1.5,0\n,-2,4000\n",
                                       "1.5,\n-2,4000\n",
                                       "1.5\n-2 4000\n"};
  for (const std::string& file : files) {
    Dense values;
    EXPECT_EQ(error_of([&] { values = dense(read_bytes(file)); }), "no error") << file;
    EXPECT_EQ(values, (Dense{1.5, 0, -2, 4000})) << file;
  }
}

TEST(Table, SaysWhatItAssumed) {
  EXPECT_THAT(read_bytes(";p;q\np;1,5;2\nq;;3\n").notes,
              testing::ElementsAre(HasSubstr("before line 2 is taken as a header"), HasSubstr("row labels"),
                                   HasSubstr("decimal marks"), HasSubstr("empty cells below the diagonal")));
  EXPECT_THAT(read_bytes("1,2\n0,3\n").notes, testing::IsEmpty());
}

TEST(Table, ReadsComplexNumbers) {
  for (const char* file : {" (1e+00+2e+00j)  (0-1e-01j)\n (3+-0j) (0+1j)\n", "1+2i,-0.1i\n3,0+i\n",
                           "1 + 2i; 0 - 0,1i\n3;1j\n"}) {
    const matrices::Matrix matrix = read_bytes(file);
    EXPECT_EQ(dense(matrix), (Dense{{1, 2}, {0, -0.1}, 3, {0, 1}})) << file;
    EXPECT_TRUE(matrix.type.is_complex);
  }
}

TEST(Table, BracketsAreComplexNumbersUnlessTheyMayBeMinusSigns) {
  const matrices::Matrix column = read_bytes("(1,234)\n(2,5)\n", "", {{}, 2});
  EXPECT_EQ(dense(column), (Dense{{1, 234}, {2, 5}}));
  EXPECT_THAT(column.notes, testing::ElementsAre(HasSubstr("not as minus signs")));
  EXPECT_EQ(dense(read_bytes("(1,2) 0\n(1,-2) 3\n")), (Dense{{1, 2}, 0, {1, -2}, 3}));
  EXPECT_THAT(error_of([] { read_bytes("1,0\n\"(1,234.50)\",1\n"); }),
              HasSubstr("line 2: '(1,234.50)' may be a complex number or a negative"));
}

TEST(Table, ATitleIsToldFromAHeaderThatLeavesOutTheRowNames) {
  const auto b = [](const char* file) { return dense(read_bytes(file, "", {{}, 2})); };
  EXPECT_EQ(dense(read_bytes("Matrix\n1 0\n2 3\n")), (Dense{1, 0, 2, 3}));
  EXPECT_EQ(b("load\n1 7\n2 8\n"), (Dense{7, 8}));
  EXPECT_EQ(b("Loads\n2.5 7\n1.5 8\n"), (Dense{2.5, 7, 1.5, 8}));
  EXPECT_EQ(b("Loads,\n1,7.5\n2,8\n"), (Dense{1, 7.5, 2, 8}));
  EXPECT_THAT(error_of([&] { b("load\n1990 7\n2000 8\n"); }), HasSubstr("line 1: 'load' may be a title"));
  EXPECT_THAT(error_of([&] { b("x\np 1,5\nq 2,5\n"); }),
              HasSubstr("line 2: the comma in 'p 1,5' may end a label"));
  EXPECT_THAT(error_of([&] { b("\"x\"\n\"1\" NA\n\"2\" 3\n"); }), HasSubstr("line 2: 'NA' is not a number"));
  EXPECT_THAT(error_of([&] { b("5 6\n7 8 9\n3 2 1\n"); }),
              HasSubstr("found 2; if this line names the columns"));
}

TEST(Table, ACommaInOneColumnIsSettledByTheShapeOrByTheUser) {
  const auto b = [](const char* file, std::optional<char> mark = {}) {
    return dense(read_bytes(file, "", {mark, 2}));
  };
  EXPECT_THAT(error_of([&] { b("b\n1,5\n2,5\n"); }),
              HasSubstr("line 2: '1,5' may be two numbers, or one with a decimal comma"));
  EXPECT_EQ(b("1,5\n2,5\n", ','), (Dense{1.5, 2.5}));
  EXPECT_EQ(b("1,5\n2,5\n", '.'), (Dense{1, 5, 2, 5}));
  EXPECT_EQ(b("\"1,234\",0\n2,3\n", ','), (Dense{1.234, 0, 2, 3}));
  EXPECT_EQ(b("1,5\n2\n"), (Dense{1.5, 2}));
  EXPECT_EQ(b("1,5\n"), (Dense{1, 5}));
  EXPECT_EQ(dense(read_bytes("1,5\n2,5\n")), (Dense{1, 5, 2, 5}));
  EXPECT_EQ(dense(read_bytes("1,5\n")), (Dense{1.5}));
  EXPECT_EQ(dense(read_bytes("1.234;0\n0;1\n", "", {',', {}})), (Dense{1234, 0, 0, 1}));
  // The option may be meant for b.
  EXPECT_EQ(dense(read_bytes("1.234,0\n0,1\n", "", {',', {}})), (Dense{1.234, 0, 0, 1}));
  EXPECT_EQ(dense(read_bytes("2,0\n1,4\n", "", {',', {}})), (Dense{2, 0, 1, 4}));
}

TEST(Table, EveryFlawOrDoubtGetsItsLineAndCause) {
  const Flaws flaws{{"1.234;0\n0;1\n", "line 1: '1.234' may have decimals or thousands"},
                    {"1\t0\n\"1,234\"\t1\n", "line 2: '1,234' may have decimals or thousands"},
                    {"1,5;0\n1.234;1\n", "line 2: '1.234' stands among numbers with a decimal comma"},
                    {"1,5;0\n1.5;1\n", "line 2: '1.5' does not fit this file's decimal comma"},
                    {"1,0,0\n2,,0\n4,5,6\n", "line 2: column 2 is empty"},
                    {"1 2 3\n4 5\n6\n", "line 2: expected 3 numbers as in line 1, found 2"},
                    {"1,0\n(5),1\n", "line 2: '(5)' is not a number"},
                    {"1,0\n2,#DIV/0!\n", "line 2: '#DIV/0!' is not a number"},
                    {"1,0\n#N/A,1\n2,3\n", "line 2: '#N/A' is not a number"},
                    {"p,q\nN/A,0\n2,3\n", "line 2: 'N/A' is not a number"},
                    {"b,remark\n1,checked\n", "line 2: 'checked' is not a number"},
                    {"1,0\n5%,1\n", "line 2: '5%' is not a number"},
                    {"1 0\n1e999 1\n", "line 2: 1e999 overflows"},
                    {"some words\n", "holds no numbers, only text such as 'some words'"}};
  for (const auto& flaw : flaws)
    EXPECT_THAT(error_of([&] { read_bytes(flaw.first); }), HasSubstr(flaw.second));
}

TEST(Table, ReadsWhatMicrosoftsLibraryPrintedForInfinitiesAndNaNs) {
  for (const char* file :
       {"2 1.#INF\n-1.#INF -1.#IND\n", "2,1.#INF00\n-1.#INF00e+000,1.#QNAN0 # a note\n",
        "2,0;1,#INF\n-1,#INF;1,#SNAN\n",
        "%%MatrixMarket matrix array real general\n2 2\n2\n-1.#INF\n1.#INF\n-1.#IND00\n"}) {
    const Dense values = dense(read_bytes(file));
    EXPECT_THAT(values, testing::ElementsAre(2.0, HUGE_VAL, -HUGE_VAL, testing::_)) << file;
    EXPECT_TRUE(std::isnan(values.back().real())) << file;
  }
  const Complex pair = dense(read_bytes("-1.#IND-1.#INFi\n")).at(0);
  EXPECT_TRUE(std::isnan(pair.real()) && pair.imag() == -HUGE_VAL);
}

TEST(Table, TextThatTouchesANumberIsNoComment) {
  const Flaws flaws{{"1.#J\n2\n", "line 1: '1.#J' is not a number"},
                    {"2 1.#IO\n0 1\n", "line 1: '1.#IO' is not a number"},
                    {"2 0\n0 1#x\n", "line 2: '1#x' is not a number"},
                    {"2;0\n0;#WERT!\n", "line 2: '#WERT!' is not a number"},
                    {"%%MatrixMarket matrix array real general\n1 1\n5%\n", "line 3: '5%' is not a number"}};
  for (const auto& flaw : flaws)
    EXPECT_THAT(error_of([&] { read_bytes(flaw.first); }), HasSubstr(flaw.second));
  EXPECT_EQ(dense(read_bytes("run#1,run#2\n1,0,# a note\n2,3\t#another\n")), (Dense{1, 0, 2, 3}));
}

TEST(Table, ReadsJuliasComplexNumbersWithAnySeparator) {
  for (const std::string separator : {",", "\t", " ", ";"}) {
    const matrices::Matrix wide =
        read_bytes(fmt::format("2 + 1im{0}1.0e-5 - 0.5im\n0 + 0im{0}Inf - Inf*im\n", separator));
    EXPECT_EQ(dense(wide), (Dense{{2, 1}, {1e-5, -0.5}, 0, {HUGE_VAL, -HUGE_VAL}}));
    EXPECT_FALSE(wide.type.is_single);
    const matrices::Matrix single = read_bytes("0.1f0 + 1.0f-20im" + separator + "-1.0f-5 - Inf32*im\n");
    EXPECT_EQ(dense(single), (Dense{{0.1F, 1e-20F}, {-1e-5F, -HUGE_VAL}}));
    EXPECT_TRUE(single.type.is_single && single.type.is_complex);
  }
  EXPECT_EQ(dense(read_bytes("2 + 1im\n3 - 4im\n", "", {{}, 2})), (Dense{{2, 1}, {3, -4}}));
}

TEST(Table, MarksOfThousandsAreNotTakenForSeparators) {
  const auto b = [](const std::string& file, std::optional<char> mark = {}) {
    return dense(read_bytes(file, "", {mark, 2}));
  };
  for (const char* file :
       {"1,000.5\n2,500.5\n", "load\n1,000.5\n2,500.5\n", "1 000.5\n2 500.5\n",
        "1\u00a0000.5\n2\u00a0500.5\n", "1\u202f000,5;\n2\u202f500,5;\n", "1\u2009000.5\n2\u2009500.5\n"})
    EXPECT_EQ(b(file), (Dense{1000.5, 2500.5})) << file;
  EXPECT_THAT(read_bytes("1,000.5\n2\n", "", {{}, 2}).notes,
              testing::ElementsAre(HasSubstr("marks of thousands")));
  EXPECT_EQ(b("-1,234,567.5\n12.5\n"), (Dense{-1234567.5, 12.5}));
  EXPECT_EQ(b("1,000\n2,500\n", '.'), (Dense{1000, 2500}));
  EXPECT_EQ(b("1\u00a0000,5\n2\u00a0500,5\n", ','), (Dense{1000.5, 2500.5}));
  EXPECT_EQ(b("1.000,5\n2.500,5\n", ','), (Dense{1000.5, 2500.5}));
  EXPECT_EQ(dense(read_bytes("1\u00a0000,5;0\n2;3\u00a0000\u00a0000\n")), (Dense{1000.5, 0, 2, 3e6}));

  EXPECT_THAT(error_of([&] { b("1,200.5\n2,500.5\n"); }), HasSubstr("line 1: '1,200.5' may be one number"));
  EXPECT_THAT(error_of([&] { b("1,200.5,3\n2,000.5,4\n"); }),
              HasSubstr("line 2: in '2,000.5,4', commas stand both"));
  EXPECT_THAT(error_of([&] { b("1,200,300\n2,500,100\n"); }), HasSubstr("may be one number"));
  EXPECT_THAT(error_of([&] { b("1.000,5\n2.500,5\n"); }),
              HasSubstr("may be two numbers, or one with a decimal comma"));
  for (const char* file : {"1, 200.5\n2, 500.5\n", "1 200.5\n2 500.5\n"})
    EXPECT_EQ(b(file), (Dense{1, 200.5, 2, 500.5})) << file;
  EXPECT_EQ(b("1\u00a0200.5\n2\u00a05\n"), (Dense{1, 200.5, 2, 5}));
  EXPECT_EQ(dense(read_bytes("1,200.5\n2,500.5\n")), (Dense{1, 200.5, 2, 500.5}));
}

}  // namespace
}  // namespace trisafe::test
