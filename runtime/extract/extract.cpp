#include "runtime/load/loader.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/model_use.hpp"

#include <expressdb/runtime/extract.hpp>

#include <algorithm>
#include <unordered_set>

namespace expressdb {
namespace {

void collect_references(std::string_view encoded, std::vector<InstanceId>& ids) {
  value_format::for_each_reference(encoded, [&](InstanceId id) { ids.push_back(id); });
}

/// The numbers that some instances need, also those of dangling and external references.
class Closure {
public:
  Closure(Model model, std::span<const InstanceId> ids) : model_(model) {
    add({ids.begin(), ids.end()});
    // Only now, when references may have brought the required referrers anyway.
    for (std::size_t index = 0; model.schema() && index < found_.size(); ++index) {
      add_required_referrers(found_[index]);
    }
    std::ranges::sort(found_);
  }

  [[nodiscard]] bool has(InstanceId id) const { return seen_.contains(id); }
  /// Those that the model has, sorted.
  [[nodiscard]] const std::vector<InstanceId>& instances() const { return found_; }

private:
  void add(std::vector<InstanceId> pending) {
    while (!pending.empty()) {
      const InstanceId id = pending.back();
      pending.pop_back();
      if (const auto record = seen_.insert(id).second ? model_.record(id) : std::nullopt) {
        found_.push_back(id);
        collect_references(record->values.encoded(), pending);
      }
    }
  }

  void add_required_referrers(InstanceId id) {
    const Schema& schema = *model_.schema();
    for (const Member member : model_.record(id)->shape->members) {
      const Attribute& attribute = schema.attributes[member.effective];
      if (attribute.kind != AttributeKind::inverse) {
        continue;
      }
      const Type& type = schema.types[attribute.type];
      const std::int64_t required = type.is_aggregate() ? type.lower.value.value_or(0) : 1;
      if (required == 0) {
        continue;
      }
      const std::vector<InstanceId> sources = model_.inverse(id, member.effective);
      auto present = std::ranges::count_if(sources, [&](InstanceId each) { return has(each); });
      for (const InstanceId source : sources) {
        if (present < required && !has(source)) {
          add({source});
          ++present;
        }
      }
    }
  }

  Model model_;
  std::unordered_set<InstanceId> seen_;
  std::vector<InstanceId> found_;
};

FileHeader header_of_part(FileHeader header, const Closure& closure) {
  std::erase_if(header.anchors, [&](const Anchor& anchor) {
    std::vector<InstanceId> ids;
    collect_references(anchor.value.view().encoded(), ids);
    for (const HeaderEntry& tag : anchor.tags) {
      collect_references(Value::list(tag.values).view().encoded(), ids);
    }
    return !std::ranges::all_of(ids, [&](InstanceId id) { return closure.has(id); });
  });
  // They sign the whole.
  header.signatures.clear();
  return header;
}

/// Passes records of one model to the loader of another.
class RecordCopier {
public:
  RecordCopier(Transaction& transaction, const std::string& model_name, Model source)
      : loader_(transaction, model_name, source.schema(), source.name(), {}),
        shapes_(source.shapes().size()) {}

  void add(const Record& record, std::uint64_t line) {
    const Shape*& shape = shapes_[record.shape->id];
    if (shape == nullptr) {
      shape = &loader_.shape(record.shape->parts, record.shape->is_complex);
    }
    batch_.values().buffer().append(record.values.encoded());
    batch_.add(record.id, *shape, line, record.text_id, record.section);
    if (batch_.is_full()) {
      loader_.store(batch_);
    }
  }
  MutableModel finish(FileHeader header) {
    loader_.store(batch_);
    return loader_.finish(std::move(header));
  }

private:
  Loader loader_;
  std::vector<const Shape*> shapes_;
  Batch batch_;
};

} // namespace

MutableModel extract(Transaction& transaction, const std::string& model_name, Model source,
                     std::span<const InstanceId> ids) {
  std::optional<detail::ModelVisit> visit(source.link());
  for (const InstanceId id : ids) {
    (void)source.at(id);
  }
  const Closure closure(source, ids);
  RecordCopier copier(transaction, model_name, source);
  for (const InstanceId id : closure.instances()) {
    copier.add(*source.record(id), 0);
  }
  FileHeader header = header_of_part(source.header(), closure);
  visit.reset();
  return copier.finish(std::move(header));
}

MutableModel copy_model(Transaction& transaction, const std::string& model_name, Model source) {
  std::optional<detail::ModelVisit> visit(source.link());
  RecordCopier copier(transaction, model_name, source);
  source.scan([&](const Record& record) { copier.add(record, record.line); });
  const InstanceId next_id = (*visit)->next_id;
  visit.reset();
  const MutableModel copy = copier.finish(source.header());
  copy.link().state().next_id = std::max(copy.next_id(), next_id);
  copy.link().state().properties = source.properties();
  for (const AttributeId indexed : source.indexed_attributes()) {
    const Attribute& attribute = source.schema()->attributes[indexed];
    copy.add_index(source.schema()->entities[attribute.owner].name, attribute.name);
  }
  return copy;
}

} // namespace expressdb
