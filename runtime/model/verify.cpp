#include "core/io/sha256.hpp"
#include "runtime/model/indexing.hpp"
#include "runtime/model/transaction_state.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

/// Stands for a set of entries whatever their order, so that no index need be held in memory.
struct EntryDigest {
  std::uint64_t count = 0;
  std::uint64_t sum = 0;

  void add(const detail::Triple& entry) {
    const detail::Key::Bytes bytes = detail::Key{.last = entry}.bytes();
    ++count;
    sum += hash_bytes({bytes.data(), bytes.size()});
  }
  friend bool operator==(const EntryDigest&, const EntryDigest&) = default;
};

std::string_view index_name(detail::Table table) {
  switch (table) {
  case detail::Table::references: return "references";
  case detail::Table::extents: return "entity types";
  case detail::Table::values: return "attribute values";
  default: return "text ids";
  }
}

detail::PerIndex<EntryDigest> verify_records(detail::ModelState& model) {
  detail::PerIndex<EntryDigest> expected{};
  std::vector<std::uint64_t> counts(model.shapes.all().size());
  std::vector<std::pair<detail::Table, detail::Triple>> entries;
  std::optional<InstanceId> previous;
  model.records.scan({}, [&](InstanceId id, std::string_view bytes) {
    const Record record = model.decode(id, bytes);
    if (previous >= id || id >= model.next_id ||
        ValueSequence(record.values.encoded()).size() != record.shape->slots.size()) {
      throw_damaged(fmt::format("#{} is out of order or has the wrong number of values", id));
    }
    previous = id;
    ++counts[record.shape->id];
    entries.clear();
    detail::for_each_entry(record, model.indexed,
                           [&](detail::Table table, const detail::Triple& entry) {
                             entries.emplace_back(table, entry);
                           });
    std::ranges::sort(entries);
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    for (const auto& [table, entry] : entries) {
      expected.of(table).add(entry);
    }
  });
  if (counts != model.counts) {
    throw_damaged("the totals disagree with the records");
  }
  return expected;
}

void verify_model(detail::ModelState& model) {
  static_cast<void>(model.header());
  const detail::PerIndex<EntryDigest> expected = verify_records(model);
  for (const detail::Table table : detail::index_tables) {
    EntryDigest found;
    std::optional<detail::Triple> previous;
    bool ordered = true;
    model.index(table).scan({}, UINT64_MAX, [&](const detail::Triple& entry) {
      ordered = previous < entry;
      previous = entry;
      found.add(entry);
      return ordered;
    });
    if (!ordered || found != expected.of(table)) {
      throw_damaged(fmt::format("the index of {} disagrees with the records", index_name(table)));
    }
  }
}

void verify_file(Model model, const StoredFile& file) {
  if (sha256_of(open_stored_file(model, file.sha256)) != file.sha256) {
    throw_damaged("its content has another checksum");
  }
}

} // namespace

std::vector<Diagnostic> Database::verify() const {
  const Snapshot snapshot = read();
  std::vector<Diagnostic> faults;
  const auto check = [&](const std::string& subject, const std::function<void()>& action) {
    try {
      action();
    } catch (const InputError& error) {
      Diagnostic& fault = faults.emplace_back(error.diagnostics().front());
      fault.message = fmt::format("{}: {}", subject, fault.message);
      fault.place = {environment_->path().string()};
    }
  };
  for (const std::string& name : snapshot.model_names()) {
    check(fmt::format("model '{}'", name), [&] {
      const Model model = snapshot.model(name);
      verify_model(model.link().state());
      for (const StoredFile& file : stored_files(model)) {
        check(fmt::format("stored file {} of model '{}'", file.sha256, name),
              [&] { verify_file(model, file); });
      }
    });
  }
  return faults;
}

} // namespace expressdb
