#include "runtime/model/transaction_state.hpp"

#include "core/dictionary/archive.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

constexpr std::string_view catalogue_signature = "ExpressDB";
constexpr std::uint32_t format_version = 1;

std::set<ModelNumber> numbers_in(const std::map<std::string, ModelNumber>& catalogue) {
  std::set<ModelNumber> numbers;
  for (const auto& [name, number] : catalogue) {
    numbers.insert(number);
  }
  return numbers;
}

} // namespace

TransactionState::TransactionState(std::shared_ptr<Environment> environment, bool writing,
                                   const std::function<void()>& on_waiting)
    : environment_(std::move(environment)), writing_(writing), reader_(*environment_) {
  if (writing_) {
    environment_->lock_writer(on_waiting);
  }
  try {
    read_catalogue();
  } catch (...) {
    if (writing_) {
      environment_->unlock_writer();
    }
    throw;
  }
}

TransactionState::~TransactionState() {
  open_.clear();
  reader_.release();
  if (writing_) {
    environment_->unlock_writer();
  }
}

void TransactionState::read_catalogue() {
  const Place place{environment_->path().string()};
  reader_.use([&](StoreReader& reader) {
    next_draft_ = 1;
    const std::optional<std::string_view> first_key = reader.first_key();
    if (!first_key) {
      return;
    }
    const Key::Bytes expected = Key{}.bytes();
    if (*first_key != std::string_view(expected.data(), expected.size()) ||
        !reader.seek({})->bytes.starts_with(catalogue_signature)) {
      throw InputError("not-a-database", "this is an LMDB file of another program", place);
    }
    const SealedBlock block = *reader.seek({});
    // Before the checksum, which a newer format may do differently.
    const auto format =
        ByteReader(block.bytes.substr(catalogue_signature.size())).fixed<std::uint32_t>();
    if (format > format_version) {
      throw InputError("newer-format",
                       fmt::format("the database has format {}, and this release of ExpressDB "
                                   "reads up to format {}",
                                   format, format_version),
                       place);
    }
    ByteReader payload(block.checked_payload());
    payload.take(catalogue_signature.size() + sizeof format);
    ArchiveReader(payload.rest())(committed_);
    next_draft_ = reader.greatest_model() + 1;
  });
  catalogue_ = committed_;
}

void TransactionState::write_catalogue(StoreWriter& writer,
                                       const std::map<std::string, ModelNumber>& models) const {
  ArchiveWriter archive;
  archive(models);
  ByteBuffer payload;
  payload.append(catalogue_signature);
  payload.append_fixed(format_version);
  payload.append(archive.bytes());
  writer.put({}, payload.view());
}

std::vector<std::string> TransactionState::names() const {
  std::vector<std::string> names;
  for (const auto& [name, number] : catalogue_) {
    names.push_back(name);
  }
  return names;
}

std::map<std::string, ModelNumber>::const_iterator
TransactionState::find(std::string_view name) const {
  const auto is_principal = [&](const auto& entry) {
    const std::size_t slash = entry.first.find('/');
    return slash == std::string::npos || !has(entry.first.substr(0, slash));
  };
  const auto found = name.empty() && std::ranges::count_if(catalogue_, is_principal) == 1
                         ? std::ranges::find_if(catalogue_, is_principal)
                         : catalogue_.find(std::string(name));
  if (found != catalogue_.end()) {
    return found;
  }
  const std::string present =
      catalogue_.empty() ? "the database has no models" : "the database has " + join(names(), ", ");
  throw UsageError("no-such-model",
                   !name.empty()        ? fmt::format("there is no model '{}': {}", name, present)
                   : catalogue_.empty() ? present
                                        : "name the model you mean: " + present,
                   {environment_->path().string()});
}

ModelState& TransactionState::model(std::string_view name) {
  const auto& [full_name, number] = *find(name);
  const std::scoped_lock lock(opening_);
  if (!open_.contains(number)) {
    std::unique_ptr<ModelState> state = ModelState::open(*environment_, reader_, number);
    state->name = full_name;
    state->is_writable = writing_;
    open_[number] = std::move(state);
  }
  return *open_[number];
}

void TransactionState::require_free(const std::string& name, bool replacing) const {
  if (name.empty() || !is_utf8(name)) {
    throw UsageError("bad-model-name", "a model's name must be UTF-8 text, and not empty");
  }
  if (!replacing && has(name)) {
    throw UsageError("model-exists", fmt::format("there already is a model '{}'", name),
                     {environment_->path().string()});
  }
}

std::unique_ptr<ModelState> TransactionState::draft(const std::string& name, SchemaPtr schema) {
  auto state = std::make_unique<ModelState>(reader_, next_draft_++, std::move(schema));
  state->name = name;
  state->is_writable = true;
  return state;
}

ModelState& TransactionState::adopt(std::unique_ptr<ModelState> model) {
  if (has(model->name)) {
    drop(model->name);
  }
  const ModelNumber number = model->number();
  catalogue_[model->name] = number;
  return *(open_[number] = std::move(model));
}

void TransactionState::drop(std::string_view name) {
  const auto dropped = find(name);
  open_.erase(dropped->second);
  catalogue_.erase(dropped);
}

void TransactionState::rename(std::string_view name, const std::string& new_name) {
  const auto renamed = find(name);
  require_free(new_name, renamed->first == new_name);
  const ModelNumber number = renamed->second;
  if (open_.contains(number)) {
    open_[number]->name = new_name;
  }
  auto entry = catalogue_.extract(renamed);
  entry.key() = new_name;
  catalogue_.insert(std::move(entry));
}

void TransactionState::release_reader() {
  for (const auto& [number, model] : open_) {
    model->forget_blocks();
  }
  reader_.release();
}

void TransactionState::prepare_staging() {
  if (std::exchange(staging_prepared_, true)) {
    return;
  }
  release_reader();
  const std::set<ModelNumber> listed = numbers_in(committed_);
  // LMDB reuses pages only from the second commit after they were freed, so there is one here even
  // if nothing is left over. In a new file it also keeps staged blocks from looking foreign.
  for (bool has_freed = true; has_freed;) {
    StoreWriter writer(*environment_);
    writer.erase_models([&](ModelNumber number) { return listed.contains(number); });
    has_freed = writer.bytes_written() != 0;
    write_catalogue(writer, committed_);
    writer.commit();
  }
}

void TransactionState::commit() {
  std::vector<ModelLink> changed;
  for (const auto& [number, model] : open_) {
    if (model->has_changes()) {
      changed.push_back(model->link());
    }
  }
  for (const ModelLink link : changed) {
    for (const auto& check : commit_checks) {
      check(MutableModel(link));
    }
  }
  release_reader();
  const std::set<ModelNumber> listed = numbers_in(catalogue_);
  StoreWriter writer(*environment_);
  if (catalogue_ != committed_ || !writer.first_key()) {
    write_catalogue(writer, catalogue_);
  }
  writer.erase_models([&](ModelNumber number) { return listed.contains(number); });
  for (const auto& [number, model] : open_) {
    if (model->has_changes()) {
      model->write_changes(writer);
    }
  }
  writer.commit();
}

} // namespace expressdb::detail
