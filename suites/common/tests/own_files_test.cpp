#include "suites/common/own_files.hpp"

#include "io/tests/support.hpp"

namespace trisafe::test {
namespace {

using testing::UnorderedElementsAre;

class OwnFiles : public testing::Test {
 protected:
  /// Each use reads the list again, as a later command would.
  suites::OwnFiles files() const { return {scratch_ / "out", "test"}; }
  void remove_all() const {
    files().remove_if([](const std::string& /*name*/) { return true; });
  }
  std::vector<std::string> names() const {
    std::vector<std::string> found;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch_ / "out"))
      found.push_back(entry.path().lexically_relative(scratch_ / "out"));
    return found;
  }

  Scratch scratch_;
};

TEST_F(OwnFiles, AreRemovedAndTheUsersStayWhetherAddedOrEdited) {
  files().write({{"a", "1"}, {"edited", "2"}, {"in/b", "3"}, {"empty/c", "4"}});
  for (const char* name : {"out/edited", "out/in/added", "out/in/b.77.partial", "out/in/added.77.partial"})
    scratch_.write(name, "other");
  remove_all();
  EXPECT_THAT(names(), UnorderedElementsAre("edited", "in", "in/added", "in/added.77.partial"));
}

TEST_F(OwnFiles, NeverReplaceOneOfTheUsers) {
  for (const char* contents : {"first", "second"}) {
    files().write({{"a", "ours"}});
    scratch_.write("out/a", contents);
  }
  files().write({{"a", "last"}});
  EXPECT_EQ(scratch_.read("out/a.kept") + scratch_.read("out/a.kept-2") + scratch_.read("out/a"),
            "firstsecondlast");
}

TEST_F(OwnFiles, StayOursWhenSetAsideUnlessTheyWereEdited) {
  files().write({{"a", "1"}, {"b", "2"}, {"c", "3"}});
  scratch_.write("out/c", "edited");
  for (const char* name : {"a", "b", "c", "absent"}) files().set_aside(name);
  files().write({{"a", "new"}});
  EXPECT_THAT(names(), UnorderedElementsAre(".trisafe-test-files", "a", "b.earlier", "c.kept"));
  remove_all();
  EXPECT_THAT(names(), UnorderedElementsAre("c.kept"));
}

TEST_F(OwnFiles, OfVersion1StillOpenAndNeverLeadOutOfTheFolder) {
  create_directory(scratch_ / "out");
  for (const char* name : {"outside", "out/inside"}) scratch_.write(name, "");
  scratch_.write("out/.trisafe-test-files", R"({"format": "trisafe-files", "version": 1, "files": {
    "inside": ["e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"],
    "../outside": ["e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"]}})");
  remove_all();
  EXPECT_THAT(names(), testing::IsEmpty());
  EXPECT_TRUE(exists(scratch_ / "outside"));
}

}  // namespace
}  // namespace trisafe::test
