#include "runtime/load/loader.hpp"

#include "core/text/text.hpp"
#include "runtime/load/merge.hpp"
#include "runtime/load/run_store.hpp"
#include "runtime/model/transaction_state.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {

SchemaPtr choose_schema(const ReadOptions& options, const SchemaRequest& request,
                        Diagnostics& diagnostics) {
  if (!options.schema) {
    return options.resolver ? options.resolver(request, diagnostics) : nullptr;
  }
  const auto is_given = [&](const std::string& name) {
    return equal_ignoring_case(plain_schema_name(name), options.schema->name);
  };
  if (!request.names.empty() && std::ranges::none_of(request.names, is_given)) {
    diagnostics.add({Severity::warning, "schema-name",
                     fmt::format("the file names schema {}, and is read as {}",
                                 abbreviated(plain_schema_name(request.names.front()), 100),
                                 options.schema->name),
                     request.place});
  }
  return options.schema;
}

struct Batch::Prepared {
  detail::RunBuilder builder;
  const char* copy = nullptr;
  /// How many entries the builder has seen; 0 if it is out of date.
  std::size_t entry_count = 0;
};

Batch::Batch() : prepared_(std::make_unique<Prepared>()) {}
Batch::~Batch() = default;

void Batch::add(InstanceId id, const Shape& shape, std::uint64_t line, std::string_view text_id,
                std::uint32_t section) {
  ByteBuffer& buffer = values_.buffer();
  entries_.push_back({id, &shape, line, added_size_,
                      static_cast<std::uint32_t>(buffer.size() - added_size_),
                      static_cast<std::uint32_t>(text_id.size()), section});
  buffer.append(text_id);
  added_size_ = buffer.size();
}

void Batch::clear() {
  values_.clear();
  added_size_ = 0;
  entries_.clear();
  prepared_->entry_count = 0;
}

struct Loader::State {
  detail::TransactionState::Pin transaction;
  std::unique_ptr<detail::ModelState> model;
  ReadOptions options;
  Diagnostics diagnostics;
  detail::RunContext context{};
  std::mutex shapes_mutex{};
  detail::RunStore runs{};

  void warn(std::string code, std::string message, InstanceId at, std::uint64_t count) {
    diagnostics.add({.severity = Severity::warning,
                     .code = std::move(code),
                     .message = std::move(message),
                     .place = {context.file, model->record(at)->line},
                     .repeats = count - 1});
  }

  [[nodiscard]] Diagnostic used_twice(const std::string& name, const Record& one,
                                      const Record& other) const {
    return {
        .code = "duplicate-id",
        .message = name + " is defined twice",
        .place = {context.file, std::max(one.line, other.line)},
        .notes = {{"it was first defined here", {context.file, std::min(one.line, other.line)}}}};
  }

  void settle_duplicates(const detail::MergeFindings& findings);
  [[nodiscard]] detail::FaultyReferences dangling(const detail::MergeFindings& findings) const;
  void warn_of_references(const detail::MergeFindings& findings);
  void fail_if_strict() const;
};

void Loader::State::settle_duplicates(const detail::MergeFindings& findings) {
  constexpr std::size_t most_errors = 20;
  std::vector<Diagnostic> errors;
  const auto report = [&](Diagnostic error, std::string_view remedy) {
    if (options.recover) {
      error.severity = Severity::warning;
      error.message += remedy;
      diagnostics.add(std::move(error));
    } else if (errors.size() < most_errors) {
      errors.push_back(std::move(error));
    } else {
      ++errors.back().repeats;
    }
  };
  for (const auto& [id, bytes] : findings.duplicates) {
    const Record kept = *model->record(id);
    const Record dropped = model->decode(id, bytes);
    report(used_twice(fmt::format("#{}", id), kept, dropped), "; the first is kept");
    if (options.recover) {
      // The indexes hold both. Entries that the two share must stay.
      model->account(dropped, false);
      model->account(kept, false);
      model->account(kept, true);
    }
  }
  std::vector<InstanceId> unnamed;
  for (const auto& [one, other] : findings.text_id_twins) {
    const Record first = *model->record(one);
    const Record second = *model->record(other);
    if (first.text_id == second.text_id && !first.text_id.empty()) {
      report(used_twice(fmt::format("the id '{}'", abbreviated(first.text_id, 100)), first, second),
             fmt::format("; #{} loses it", other));
      unnamed.push_back(other);
    }
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
  for (const InstanceId id : unnamed) {
    Record record = *model->record(id);
    record.text_id = {};
    model->put(record);
  }
}

/// Without those that may lead to an instance that was skipped.
detail::FaultyReferences Loader::State::dangling(const detail::MergeFindings& findings) const {
  const Schema* schema = options.skips ? context.schema : nullptr;
  Shape skipped;
  for (EntityId entity = 0; schema != nullptr && entity < schema->entities.size(); ++entity) {
    if (options.skips(*schema, entity)) {
      skipped.entity_bits.resize(schema->entities.size() / 64 + 1);
      for (const EntityId kind : schema->entities[entity].lineage) {
        skipped.entity_bits[kind / 64] |= std::uint64_t{1} << (kind % 64);
      }
    }
  }
  detail::FaultyReferences all;
  for (const auto& [number, references] : findings.dangling) {
    const detail::Slot slot = model->shapes.slot(number);
    const AttributeId attribute = model->shapes.at(slot.shape).slots[slot.position].effective;
    if (skipped.entity_bits.empty() ||
        (attribute != no_id &&
         !context.types->admits(schema->attributes[attribute].type, skipped))) {
      all.add(references);
    }
  }
  return all;
}

void Loader::State::warn_of_references(const detail::MergeFindings& findings) {
  if (const auto [first, count] = dangling(findings); count != 0) {
    warn("dangling-reference",
         fmt::format("#{} refers to #{}, which the file does not define", first.minor, first.major),
         first.minor, count);
  }
  std::vector<detail::FaultyReferences> mistyped;
  for (const auto& [slot, references] : findings.mistyped) {
    mistyped.push_back(references);
  }
  // Slots are numbered in the order that threads happened to meet their shapes.
  std::ranges::stable_sort(mistyped, {}, [](const auto& faulty) { return faulty.first.minor; });
  for (const auto& [first, count] : mistyped) {
    const detail::Slot slot = model->shapes.slot(first.tag);
    const Shape& shape = model->shapes.at(slot.shape);
    const Schema& schema = *context.schema;
    warn("attribute-type",
         fmt::format("#{}: {} takes {}, not #{}, which is {}", first.minor,
                     detail::slot_name(&schema, shape, slot.position),
                     schema.describe(schema.attributes[shape.slots[slot.position].effective].type),
                     first.major, model->record(first.major)->shape->name),
         first.minor, count);
  }
}

void Loader::State::fail_if_strict() const {
  if (options.strict && diagnostics.has(Severity::warning)) {
    std::vector<Diagnostic> errors = diagnostics.all();
    for (Diagnostic& error : errors) {
      if (error.severity == Severity::warning) {
        error.severity = Severity::error;
      }
    }
    throw InputError(std::move(errors));
  }
}

Loader::Loader(Transaction& transaction, const std::string& model_name, SchemaPtr schema,
               std::string file, const ReadOptions& options, Diagnostics earlier) {
  detail::TransactionState& owner = transaction.state();
  owner.require_free(model_name, options.replace);
  state_.reset(new State{detail::TransactionState::Pin(owner),
                         owner.draft(model_name, std::move(schema)), options, std::move(earlier)});
  detail::ModelState& model = *state_->model;
  state_->context = {model.schema().get(), model.schema() ? &model.type_check() : nullptr,
                     model.indexed, std::move(file)};
}

Loader::~Loader() = default;

const Shape& Loader::shape(std::span<const ShapePart> parts, bool is_complex) {
  const std::scoped_lock lock(state_->shapes_mutex);
  return state_->model->shapes.intern(parts, is_complex);
}

const Shape& Loader::shape_of(std::span<const EntityId> entities) {
  const std::scoped_lock lock(state_->shapes_mutex);
  static_cast<void>(state_->model->required_schema());
  return state_->model->shapes.intern(entities);
}

void Loader::prepare(Batch& batch) {
  if (batch.prepared_->entry_count != batch.entries_.size()) {
    batch.prepared_->builder.build(state_->context, batch.entries_, batch.values_.buffer().view());
    batch.prepared_->copy = state_->runs.copy_in(batch.prepared_->builder.bytes());
    batch.prepared_->entry_count = batch.entries_.size();
  }
}

void Loader::store(Batch& batch) {
  if (!batch.entries_.empty()) {
    prepare(batch);
    const detail::RunBuilder& run = batch.prepared_->builder;
    state_->runs.add(run.bytes(), batch.prepared_->copy);
    state_->diagnostics.merge(run.warnings());
    std::vector<std::uint64_t>& counts = state_->model->counts;
    counts.resize(std::max(counts.size(), run.counts().size()));
    for (std::size_t shape = 0; shape < run.counts().size(); ++shape) {
      counts[shape] += run.counts()[shape];
    }
  }
  batch.clear();
}

Diagnostics& Loader::diagnostics() {
  return state_->diagnostics;
}

MutableModel Loader::finish(FileHeader header) {
  State& state = *state_;
  detail::ModelState& model = *state.model;
  const auto exclusive = state.transaction->exclusive("add a model");
  state.transaction->require_free(model.name(), state.options.replace);
  const std::vector<std::string_view> stored_runs = state.runs.read_all();
  const detail::MergeJob job{state.transaction->environment(),
                             model.number(),
                             state.context,
                             model.shapes,
                             {stored_runs.begin(), stored_runs.end()},
                             header.external_ids(),
                             [&] { state.runs.release_read_pages(); }};
  state.transaction->prepare_staging();
  state.transaction->release_reader();
  const detail::MergeFindings findings = merge_runs(job);

  model.next_id = std::max(
      findings.next_id,
      job.external_ids.empty() ? 1 : std::min(job.external_ids.back(), max_instance_id) + 1);
  model.is_loaded = true;
  model.properties["source"] = state.context.file;
  model.set_header(std::move(header));
  state.settle_duplicates(findings);
  state.warn_of_references(findings);
  state.fail_if_strict();
  if (state.options.diagnostics != nullptr) {
    state.options.diagnostics->merge(state.diagnostics);
  }
  return MutableModel(state.transaction->adopt(std::move(state.model)));
}

} // namespace expressdb
