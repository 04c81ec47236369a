#include "runtime/model/transaction_state.hpp"

#include "core/dictionary/archive.hpp"
#include "core/text/text.hpp"
#include "runtime/load/staging.hpp"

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

[[noreturn]] void throw_in_use(std::string_view action) {
  throw UsageError("transaction-in-use",
                   fmt::format("cannot {} while a call that uses the transaction has not returned, "
                               "as within a callback",
                               action));
}

} // namespace

TransactionState::Pin::Pin(TransactionState& state) : state_(state.shared_from_this()) {
  const auto locked = state.lock();
  ++state.pins_;
}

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
  end();
}

std::unique_lock<std::recursive_mutex> TransactionState::lock() const {
  std::unique_lock locked(mutex_);
  if (has_ended_) {
    throw UsageError("expired-handle", "the transaction is over");
  }
  if (writing_) {
    environment_->writer().note_use();
  }
  return locked;
}

void TransactionState::note_address(const void* address) noexcept {
  const std::scoped_lock locked(mutex_);
  if (writing_ && !has_ended_) {
    environment_->writer().note_address(address);
    environment_->writer().note_use();
  }
}

TransactionState::Exclusive TransactionState::exclusive(std::string_view action) {
  Exclusive held{lock()};
  for (const auto& [number, model] : open_) {
    if (held.models.emplace_back(model->lifeline()).is_visited()) {
      throw_in_use(action);
    }
  }
  return held;
}

void TransactionState::end() noexcept {
  const std::scoped_lock locked(mutex_);
  if (std::exchange(has_ended_, true)) {
    return;
  }
  bool is_visited = false;
  for (const auto& [number, model] : open_) {
    const Takeover takeover(model->lifeline());
    model->expire();
    if (takeover.is_visited()) {
      is_visited = true;
    } else {
      model->shed();
    }
  }
  // A visit keeps its snapshot, and frees all this when it is done.
  if (!is_visited) {
    reader_.release();
  }
  if (writing_) {
    environment_->unlock_writer();
  }
  if (!is_visited) {
    environment_.reset();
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
    ByteReader payload(reader_.checked_payload(block));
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

bool TransactionState::has(std::string_view name) const {
  const auto locked = lock();
  return catalogue_.contains(std::string(name));
}

std::vector<std::string> TransactionState::names() const {
  const auto locked = lock();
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

ModelLink TransactionState::model(std::string_view name) {
  const auto locked = lock();
  const auto& [full_name, number] = *find(name);
  if (!open_.contains(number)) {
    std::unique_ptr<ModelState> state = ModelState::open(reader_, number);
    state->set_name(full_name);
    state->is_writable = writing_;
    state->transaction = weak_from_this();
    open_[number] = std::move(state);
  }
  return open_[number]->link();
}

void TransactionState::require_free(const std::string& name, bool replacing) const {
  const auto locked = lock();
  if (name.empty() || !is_utf8(name)) {
    throw UsageError("bad-model-name", "a model's name must be UTF-8 text, and not empty");
  }
  if (!replacing && has(name)) {
    throw UsageError("model-exists", fmt::format("there already is a model '{}'", name),
                     {environment_->path().string()});
  }
}

std::unique_ptr<ModelState> TransactionState::draft(const std::string& name, SchemaPtr schema) {
  const auto locked = lock();
  auto state = std::make_unique<ModelState>(reader_, next_draft_++, std::move(schema));
  state->set_name(name);
  state->is_writable = true;
  state->transaction = weak_from_this();
  return state;
}

ModelLink TransactionState::adopt(std::unique_ptr<ModelState> model) {
  const auto locked = lock();
  if (has(model->name())) {
    drop(model->name());
  }
  const ModelNumber number = model->number();
  catalogue_[model->name()] = number;
  return (open_[number] = std::move(model))->link();
}

ModelLink TransactionState::create(const std::string& name, SchemaPtr schema) {
  const auto locked = lock();
  require_free(name);
  std::unique_ptr<ModelState> model = draft(name, std::move(schema));
  model->set_header(FileHeader::for_schema(model->schema() ? model->schema()->name : ""));
  return adopt(std::move(model));
}

void TransactionState::drop(std::string_view name) {
  const auto locked = lock();
  const auto entry = find(name);
  if (const auto opened = open_.find(entry->second); opened != open_.end()) {
    const Takeover takeover(opened->second->lifeline());
    if (takeover.is_visited()) {
      throw_in_use("drop a model");
    }
    ModelState& model = *dropped_.emplace_back(std::move(opened->second));
    open_.erase(opened);
    model.expire();
    model.shed();
  }
  catalogue_.erase(entry);
}

void TransactionState::rename(std::string_view name, const std::string& new_name) {
  const auto locked = lock();
  const auto renamed = find(name);
  require_free(new_name, renamed->first == new_name);
  const ModelNumber number = renamed->second;
  if (open_.contains(number)) {
    open_[number]->set_name(new_name);
  }
  auto entry = catalogue_.extract(renamed);
  entry.key() = new_name;
  catalogue_.insert(std::move(entry));
  files_.follow_models();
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
    files_.free_leftovers(writer);
    has_freed = writer.bytes_written() != 0;
    write_catalogue(writer, committed_);
    writer.commit();
  }
}

void TransactionState::before_commit(std::function<void(MutableModel)> check) {
  const auto locked = lock();
  checks_.push_back(std::move(check));
}

void TransactionState::require_idle(std::string_view action) {
  const Exclusive held = exclusive(action);
  if (pins_ != 0) {
    throw_in_use(action);
  }
}

void TransactionState::rollback() {
  const std::scoped_lock locked(mutex_);
  if (!has_ended_) {
    require_idle("roll back");
    end();
  }
}

void TransactionState::commit() {
  std::unique_lock locked = lock();
  require_idle("commit");
  const Pin pin(*this);
  locked.unlock();
  try {
    const Exclusive held = store();
    end();
  } catch (...) {
    end();
    throw;
  }
}

TransactionState::Exclusive TransactionState::store() {
  run_checks();
  Exclusive held = exclusive("commit");
  write_changes();
  return held;
}

void TransactionState::run_checks() {
  std::vector<ModelLink> changed;
  std::vector<std::function<void(MutableModel)>> checks;
  {
    const Exclusive held = exclusive("commit");
    checks = std::move(checks_);
    for (const auto& [number, model] : open_) {
      if (model->has_changes()) {
        changed.push_back(model->link());
      }
    }
  }
  for (const ModelLink link : changed) {
    for (const auto& check : checks) {
      check(MutableModel(link));
    }
  }
}

void TransactionState::stage_whole(ModelState& model) {
  prepare_staging();
  const ModelNumber number = next_draft_++;
  files_.renumber(model.number(), number);
  Staging staging(*environment_);
  model.write_whole(number, [&](BlockBatch& batch) { staging.push(batch); });
  staging.finish();
  catalogue_[model.name()] = number;
}

void TransactionState::write_changes() {
  environment_->require_named();
  for (const auto& [number, model] : open_) {
    if (model->has_changes() && model->prepare_commit()) {
      stage_whole(*model);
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
  files_.write_changes(writer);
  writer.commit();
  if (committed_.empty()) {
    // Whoever created the file may have been killed before its name was on the disk.
    environment_->sync_if_durable();
  }
  environment_->require_named();
}

} // namespace expressdb::detail
