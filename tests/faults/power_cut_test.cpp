#include "tests/faults/jobs.hpp"
#include "tests/faults/system_calls.hpp"

#include <algorithm>
#include <fstream>

namespace expressdb::test {
namespace {

void apply(const DiskEvent& event, std::string& image) {
  if (event.call == Call::resize) {
    image.resize(event.offset);
  } else {
    image.resize(std::max<std::size_t>(image.size(), event.offset + event.bytes.size()));
    image.replace(event.offset, event.bytes.size(), event.bytes);
  }
}

/// One file as a disk has it: what was synced, and any part of the rest in any order.
class Disk {
public:
  explicit Disk(std::string image) : synced_(std::move(image)) {}

  void begin(const DiskEvent& event) {
    constexpr std::size_t sector = 512;
    if (event.call == Call::resize) {
      sizes_.push_back(event);
    }
    for (std::size_t done = 0, size = 0; done < event.bytes.size(); done += size) {
      size = sector - ((event.offset + done) % sector);
      sectors_.push_back({Call::write, 0, event.offset + done, event.bytes.substr(done, size)});
    }
    pending_.push_back(event);
  }

  void finish(const DiskEvent& event) {
    if (event.call == Call::sync) {
      pending_.pop_back();
      for (const DiskEvent& each : std::exchange(pending_, {})) {
        apply(each, synced_);
      }
      sizes_.clear();
      sectors_.clear();
    } else if (event.is_synchronous) {
      apply(event, synced_);
    }
  }

  /// With about `percent` of the unsynced sectors.
  [[nodiscard]] std::string after_cut(unsigned percent, std::mt19937& random) const {
    std::string image = synced_;
    std::vector<DiskEvent> survivors;
    for (const auto* events : {&sizes_, &sectors_}) {
      std::ranges::copy_if(*events, std::back_inserter(survivors),
                           [&](const DiskEvent&) { return random() % 100 < percent; });
    }
    std::ranges::shuffle(survivors, random);
    for (const DiskEvent& event : survivors) {
      apply(event, image);
    }
    return image;
  }

private:
  std::string synced_;
  std::vector<DiskEvent> pending_;
  std::vector<DiskEvent> sizes_;
  std::vector<DiskEvent> sectors_;
};

struct Recordings : Scratch {
  std::string folder = path("work/");
  std::mt19937 random{11};

  [[nodiscard]] std::vector<DiskEvent> record(const Job& job) const {
    start_recording();
    job.run(folder);
    return stop_recording();
  }

  [[nodiscard]] std::string state_of_image(const std::string& image) const {
    std::filesystem::remove(path("cut.xdb"));
    std::ofstream(path("cut.xdb"), std::ios::binary) << image;
    return state_of(path("cut.xdb"));
  }
};

std::uint64_t inode_of(const std::string& path) {
  return status_at(path)->identity.number;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(power_cut_test, Recordings)

BOOST_AUTO_TEST_CASE(a_cut_at_any_moment_leaves_the_old_or_the_new_state) {
  std::vector<Job> jobs = all_jobs(3000);
  jobs.resize(5);
  int images = 0;
  for (const Job& job : jobs) {
    std::filesystem::remove_all(folder);
    fill_folder(folder);
    const std::string file = folder + job.target;
    static_cast<void>(Database::open(file));
    Disk disk(read_file(file));
    const std::string before = state_of(file);
    std::vector<DiskEvent> events = record(job);
    const std::string after = state_of(file);
    std::erase_if(events, [&](const DiskEvent& event) { return event.file != inode_of(file); });
    for (const DiskEvent& event : events) {
      disk.begin(event);
      for (const unsigned percent : {0, 10, 50, 50, 50, 90, 99, 100}) {
        BOOST_TEST_INFO(job.name << ", event " << &event - events.data() << ", " << percent << "%");
        const std::string found = state_of_image(disk.after_cut(percent, random));
        BOOST_REQUIRE(found == before || found == after);
        ++images;
      }
      disk.finish(event);
    }
    for (const unsigned percent : {0, 50, 100}) {
      BOOST_TEST_INFO(job.name << " has returned, " << percent << "%");
      BOOST_REQUIRE(state_of_image(disk.after_cut(percent, random)) == after);
    }
  }
  BOOST_TEST_MESSAGE("disk images: " << images);
}

BOOST_AUTO_TEST_CASE(content_is_synced_before_it_gets_its_name_and_the_name_afterwards) {
  for (const Job& job : all_jobs(10)) {
    if (job.target == "a.xdb") {
      continue;
    }
    std::filesystem::remove_all(folder);
    fill_folder(folder);
    bool is_content_synced = false;
    bool is_name_synced = false;
    const std::vector<DiskEvent> events = record(job);
    BOOST_TEST_INFO_SCOPE(job.name);
    for (const DiskEvent& event : events) {
      if (event.call == Call::name) {
        BOOST_TEST(is_content_synced);
        is_name_synced = false;
      } else if (event.file == inode_of(folder + job.target)) {
        is_content_synced = event.call == Call::sync;
      } else if (event.file == inode_of(folder)) {
        is_name_synced = true;
      }
    }
    BOOST_TEST(is_name_synced);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
