#include "runtime/load/merge.hpp"

#include "core/system/parallel.hpp"
#include "runtime/load/run_queue.hpp"
#include "runtime/load/staging.hpp"
#include "runtime/model/record_format.hpp"
#include "runtime/store/index_block.hpp"
#include "runtime/store/record_block.hpp"

#include <algorithm>

namespace expressdb::detail {
namespace {

constexpr std::size_t slice_size = std::size_t{768} << 10;
/// More would only wait for the one that writes, and each holds a cursor for every run.
constexpr unsigned most_merging_threads = 3;

/// A part of a table that one worker merges. That of the records takes the references to them.
struct Slice {
  Table table;
  Triple first;
  Triple last;
};

constexpr Triple greatest_entry = Triple::last_of(UINT64_MAX);

/// Cuts a table where about `slice_size` bytes have gathered, judging by samples of the runs.
void add_slices(const std::vector<Run>& runs, Table table, std::vector<Slice>& slices) {
  std::vector<std::pair<Triple, std::size_t>> samples;
  // Fewer from the many runs of a huge file, so that the samples stay small.
  const std::size_t stride = 256 * std::clamp<std::size_t>(runs.size() / 2048, 1, 8);
  bool is_empty = table != Table::records || runs.empty();
  for (const Run& run : runs) {
    if (table == Table::records) {
      for (std::size_t start = 0; start < run.size(); start += stride) {
        const std::size_t end = std::min(start + stride, run.size());
        samples.emplace_back(Triple::last_of(run.id(end - 1)), run.offset(end) - run.offset(start));
      }
      continue;
    }
    IndexCursor cursor(run.entries(table));
    is_empty = is_empty && cursor.at_end();
    // Each run from another start. Runs are alike, so the same places in all would miss much.
    const std::size_t step = stride / index_group_size;
    for (std::size_t group = static_cast<std::size_t>(&run - runs.data()) % step;
         group < cursor.group_count(); group += step) {
      cursor.enter_group(group);
      // One entity may have most of the instances. Equal hashes must meet in one slice.
      const Triple& entry = cursor.entry();
      samples.emplace_back(table == Table::extents ? entry : Triple::last_of(entry.major),
                           stride * 4);
    }
  }
  if (is_empty) {
    return;
  }
  std::ranges::sort(samples);
  slices.push_back({table, {}, greatest_entry});
  std::size_t gathered = 0;
  for (const auto& [entry, size] : samples) {
    gathered += size;
    if (gathered >= slice_size && entry >= slices.back().first && entry != greatest_entry) {
      slices.back().last = entry;
      slices.push_back({table, entry.next(), greatest_entry});
      gathered = 0;
    }
  }
}

struct RecordSource {
  const Run* run;
  std::size_t index;
  std::size_t end;

  /// Of records with one number, the earlier run's comes first.
  [[nodiscard]] std::pair<InstanceId, const Run*> key() const { return {run->id(index), run}; }
  bool advance() { return ++index != end; }
};

struct EntrySource {
  IndexCursor cursor;
  Triple last;

  [[nodiscard]] const Triple& key() const { return cursor.entry(); }
  [[nodiscard]] bool has_entry() const { return !cursor.at_end() && key() <= last; }
  bool advance() {
    cursor.advance();
    return has_entry();
  }
};

/// Visits sources, none of them empty, in the order of their keys. It stays with one for as long as
/// it can, since the runs of most files overlap little.
template <class Source, class Visit>
void merge_sources(std::vector<Source>& sources, const Visit& visit) {
  std::vector<Source*> heap;
  for (Source& source : sources) {
    heap.push_back(&source);
  }
  const auto is_later = [](const Source* left, const Source* right) {
    return right->key() < left->key();
  };
  std::ranges::make_heap(heap, is_later);
  while (!heap.empty()) {
    std::ranges::pop_heap(heap, is_later);
    Source source = *heap.back();
    const Source* const rival = heap.size() > 1 ? heap.front() : nullptr;
    bool has_more = false;
    do {
      visit(source);
      has_more = source.advance();
    } while (has_more && (rival == nullptr || !is_later(&source, rival)));
    if (has_more) {
      *heap.back() = source;
      std::ranges::push_heap(heap, is_later);
    } else {
      heap.pop_back();
    }
  }
}

struct SharedMerge {
  const MergeJob& job;
  std::vector<Slice> slices;
  std::size_t next_slice = 0;
  Staging staging;
  MergeFindings findings;
  RunQueue records{job.runs, Table::records};
  /// Of the index that is being merged.
  std::optional<RunQueue> entries{};
};

class MergeWorker final : public PipelineWorker {
public:
  explicit MergeWorker(SharedMerge& shared) : shared_(shared), job_(shared.job) {}

  bool take() override {
    if (shared_.next_slice == shared_.slices.size()) {
      return false;
    }
    slice_ = shared_.slices[shared_.next_slice++];
    const bool has_records = slice_.table == Table::records;
    if (slice_.first == Triple{}) {
      shared_.entries.emplace(job_.runs, has_records ? Table::references : slice_.table);
    }
    record_runs_ =
        has_records ? shared_.records.take_up_to(slice_.last) : std::vector<const Run*>();
    entry_runs_ = shared_.entries->take_up_to(slice_.last);
    // Only so often, as what is still needed must then be read in again.
    constexpr std::size_t releases = 12;
    if (job_.release_runs &&
        shared_.next_slice % std::max(releases, shared_.slices.size() / releases) == 0) {
      job_.release_runs();
    }
    return true;
  }

  // Flattened, since GCC stops inlining in a unit as large as this library.
  [[gnu::flatten]] void work() override {
    findings_ = {};
    if (slice_.table == Table::records) {
      merge_records();
      std::size_t target = 0;
      merge_entries(Table::references,
                    [&](const Triple& entry, const Triple*) { check_reference(entry, target); });
    } else {
      merge_entries(slice_.table, [&](const Triple& entry, const Triple* previous) {
        if (slice_.table == Table::text_ids && previous && previous->major == entry.major) {
          findings_.text_id_twins.emplace_back(previous->minor, entry.minor);
        }
      });
    }
  }

  void deliver() override {
    shared_.findings.add(findings_);
    shared_.staging.push(blocks_);
  }

private:
  struct Target {
    InstanceId id;
    std::uint32_t shape;
  };

  void merge_records() {
    std::vector<RecordSource> sources;
    const InstanceId first = slice_.first.major;
    const InstanceId last = slice_.last.major;
    for (const Run* run : record_runs_) {
      sources.push_back({run, run->lower_bound(first),
                         last == UINT64_MAX ? run->size() : run->lower_bound(last + 1)});
    }
    targets_.clear();
    RecordBlockWriter writer(blocks_, {job_.model, Table::records});
    merge_sources(sources, [&](const RecordSource& source) {
      const InstanceId id = source.run->id(source.index);
      const std::string_view record = source.run->record(source.index);
      if (!targets_.empty() && targets_.back().id == id) {
        findings_.duplicates.emplace_back(id, record);
        return;
      }
      targets_.push_back({id, static_cast<std::uint32_t>(record_format::shape_id(record))});
      writer.add(id, record);
    });
    writer.flush();
    if (!targets_.empty()) {
      findings_.next_id = targets_.back().id + 1;
    }
  }

  template <class Check>
  void merge_entries(Table table, const Check& check) {
    std::vector<EntrySource> sources;
    sources.reserve(entry_runs_.size());
    for (const Run* run : entry_runs_) {
      sources.push_back({IndexCursor(run->entries(table), slice_.first), slice_.last});
    }
    IndexBlockWriter writer(blocks_, {job_.model, table});
    Triple previous;
    bool is_first = true;
    merge_sources(sources, [&](const EntrySource& source) {
      if (is_first || source.key() != previous) {
        check(source.key(), is_first ? nullptr : &previous);
        writer.add(source.key());
        previous = source.key();
        is_first = false;
      }
    });
    writer.flush();
  }

  /// `target` moves along `targets_`, as the references come in their order.
  void check_reference(const Triple& entry, std::size_t& target) {
    while (target < targets_.size() && targets_[target].id < entry.major) {
      ++target;
    }
    if (target == targets_.size() || targets_[target].id != entry.major) {
      if (entry.major <= max_instance_id) {
        findings_.next_id = std::max(findings_.next_id, entry.major + 1);
      }
      if (!std::ranges::binary_search(job_.external_ids, entry.major)) {
        findings_.dangling[entry.tag].add({entry, 1});
      }
    } else if (job_.context.schema != nullptr && !admits(entry.tag, targets_[target].shape)) {
      findings_.mistyped[entry.tag].add({entry, 1});
    }
  }

  bool admits(std::uint32_t slot_number, std::uint32_t shape_id) {
    const std::uint64_t pair = ((std::uint64_t{slot_number} << 32) | shape_id) + 1;
    Verdict& verdict = verdicts_[(pair * 0x9E3779B97F4A7C15U) >> (64 - verdict_bits)];
    if (verdict.pair != pair) {
      const Slot slot = job_.shapes.slot(slot_number);
      const Shape& source = job_.shapes.at(slot.shape);
      const Shape& target = job_.shapes.at(shape_id);
      // What does not fit has had its own warning.
      verdict = {
          pair, !source.fits || !target.fits ||
                    job_.context.types->admits(
                        job_.context.schema->attributes[source.slots[slot.position].effective].type,
                        target)};
    }
    return verdict.admitted;
  }

  struct Verdict {
    std::uint64_t pair = 0;
    bool admitted = false;
  };
  static constexpr unsigned verdict_bits = 13;

  SharedMerge& shared_;
  const MergeJob& job_;
  Slice slice_{};
  /// Those that have something in the slice.
  std::vector<const Run*> record_runs_;
  std::vector<const Run*> entry_runs_;
  BlockBatch blocks_;
  MergeFindings findings_;
  std::vector<Target> targets_;
  std::vector<Verdict> verdicts_{std::size_t{1} << verdict_bits};
};

} // namespace

void MergeFindings::add(const MergeFindings& later) {
  duplicates.insert(duplicates.end(), later.duplicates.begin(), later.duplicates.end());
  text_id_twins.insert(text_id_twins.end(), later.text_id_twins.begin(), later.text_id_twins.end());
  for (const auto& [slot, references] : later.dangling) {
    dangling[slot].add(references);
  }
  for (const auto& [slot, references] : later.mistyped) {
    mistyped[slot].add(references);
  }
  next_id = std::max(next_id, later.next_id);
}

MergeFindings merge_runs(const MergeJob& job) {
  SharedMerge shared{job, {}, 0, Staging(job.environment), {}};
  for (const Table table : {Table::records, Table::extents, Table::values, Table::text_ids}) {
    add_slices(job.runs, table, shared.slices);
  }
  run_pipeline([&] { return std::make_unique<MergeWorker>(shared); }, WorkerWeight::light,
               most_merging_threads);
  shared.staging.finish();
  return std::move(shared.findings);
}

} // namespace expressdb::detail
