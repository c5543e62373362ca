#include "suites/campaign/run_folder.hpp"

#include "results/tests/support.hpp"

namespace trisafe::test {
namespace {

using suites::Reuse;
using suites::RunFolder;

class RunFolders : public testing::Test {
 protected:
  RunFolder create(Reuse reuse, const Campaign& campaign = small_gate(), results::Shard shard = {}) const {
    return RunFolder::create(scratch_ / "", campaign, shard, "", reuse);
  }

  /// Batch 1, of ten cases.
  void write_batch(oracle::Ending last) const {
    std::vector<Record> records = results::unrun_batch(small_gate(), 1);
    for (Record& record : records) {
      record.options = "UNNN";
      record.results[0].ending = &record == &records.back() ? last : oracle::Ending::returned;
    }
    create_directory(scratch_ / "records");
    scratch_.write("records/000001.tsv", results::batch_to_text(1, records));
  }

  Scratch scratch_;
};

TEST_F(RunFolders, OpenWithTheCampaignAndShardThatTheyWereMadeFor) {
  EXPECT_THAT(error_of([&] { RunFolder::open(scratch_ / ""); }), HasSubstr("not a run's folder"));
  create(Reuse::refuse, small_gate(30), {2, 3});
  const RunFolder opened = RunFolder::open(scratch_ / "");
  EXPECT_EQ(first_difference(opened.campaign(), small_gate(30)), std::nullopt);
  EXPECT_EQ(opened.shard(), (results::Shard{2, 3}));
}

TEST_F(RunFolders, TakeOneWriterAtATime) {
  const RunFolder first = create(Reuse::refuse);
  EXPECT_THAT(error_of([&] { create(Reuse::overwrite); }), HasSubstr("another trisafe is writing"));
}

TEST_F(RunFolders, ResumeOnlyTheSamePartOfTheSameCampaign) {
  create(Reuse::refuse);
  write_batch(oracle::Ending::returned);
  EXPECT_THAT(error_of([&] { create(Reuse::refuse); }), HasSubstr("holds an earlier run"));
  EXPECT_THAT(error_of([&] { create(Reuse::resume, small_gate(21)); }), HasSubstr("another campaign"));
  EXPECT_THAT(error_of([&] { create(Reuse::resume, small_gate(), {1, 2}); }), HasSubstr("holds shard 1/1"));
  EXPECT_TRUE(create(Reuse::resume).settled_batch(1));
  EXPECT_FALSE(create(Reuse::overwrite).settled_batch(1));
}

TEST_F(RunFolders, KeepABatchOnlyIfItIsWholeAndHasEveryVerdict) {
  const RunFolder folder = create(Reuse::refuse);
  EXPECT_THAT(error_of([&] { (void)folder.read_batch(1); }), HasSubstr("is unfinished: batch 1 is missing"));
  write_batch(oracle::Ending::lost);
  EXPECT_FALSE(folder.settled_batch(1));
  write_batch(oracle::Ending::crashed);
  EXPECT_EQ(folder.settled_batch(1).value().size(), 10);
  resize_file(folder.batch_file(1), file_size(folder.batch_file(1)) - 9);
  EXPECT_FALSE(folder.settled_batch(1));
}

TEST_F(RunFolders, ShowTheirCsvWholeOrNotAtAll) {
  const RunFolder folder = create(Reuse::refuse);
  suites::CsvFile csv(folder);
  EXPECT_TRUE(folder.has_csv());
  EXPECT_FALSE(exists(scratch_ / "cases.csv"));
  csv.finish();
  EXPECT_EQ(scratch_.read("cases.csv"), reports::csv_header());
}

TEST(HostFacts, AreListedOnceEachAndAFewAtMost) {
  std::vector<suites::HostFacts> hosts;
  for (const char* host : {"a", "b", "a", "c", "d", "e", "f"})
    hosts.push_back({{"host", host}, {"jobs", "2"}});
  EXPECT_EQ(suites::flatten(hosts),
            (suites::HostFacts{{"host", "a; b; c; d; more in host.json"}, {"jobs", "2"}}));
}

}  // namespace
}  // namespace trisafe::test
