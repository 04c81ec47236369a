#include "core/text/text.hpp"
#include "part28/binding/header.hpp"
#include "part28/binding/lexical.hpp"
#include "part28/binding/mapping.hpp"
#include "part28/binding/published_names.hpp"
#include "part28/reading/instance_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::part28 {
namespace {

constexpr std::size_t schema_sample_size = std::size_t{1} << 20;
constexpr std::uint64_t progress_interval = 1U << 15;

/// Collects the entities at the start of a document, as evidence for an edition of its schema.
class EntitySampler final : public xml::Handler {
public:
  void start(const xml::StartTag& tag) override {
    if (!open_.empty() && open_.back() != nullptr && is_keyword(tag.name)) {
      open_.back()->insert(std::string(tag.name));
    }
    const Markers markers(tag);
    const bool is_instance = !markers.id.empty() && !open_.empty() && tag.name != "uos" &&
                             tag.name != "express" && tag.name != "complexEntity" &&
                             (open_.size() <= 2 || !markers.type.empty());
    open_.push_back(is_instance
                        ? &attributes[to_upper(markers.type.empty() ? tag.name : markers.type)]
                        : nullptr);
  }
  void text(std::string_view /*piece*/) override {}
  void end() override { open_.pop_back(); }

  /// By entity.
  std::map<std::string, std::set<std::string>> attributes;

private:
  /// Null for an element that is no instance.
  std::vector<std::set<std::string>*> open_;
};

std::vector<EntityUse> sample_entities(const std::string& start, const std::string& encoding) {
  EntitySampler sampler;
  try {
    Input input = Input::from_text(start);
    xml::parse(input, sampler, {encoding});
  } catch (const InputError&) { // NOLINT(bugprone-empty-catch): the sample is cut off anywhere.
  }
  std::vector<EntityUse> uses;
  for (const auto& [name, attributes] : sampler.attributes) {
    uses.push_back({.name = name, .attributes = {attributes.begin(), attributes.end()}});
  }
  return uses;
}

/// Reads what stands around the instances, and finds the binding and the schema by it.
class DocumentReader final : public xml::Handler {
public:
  DocumentReader(Transaction& transaction, const std::string& model_name, Input& input,
                 const ReadOptions& options)
      : transaction_(transaction), model_name_(model_name), input_(input), options_(options),
        file_(input.name()), sample_(input.peek(options.schema ? 0 : schema_sample_size)) {}

  void start(const xml::StartTag& tag) override {
    if (++elements_ % progress_interval == 0 && options_.progress) {
      options_.progress(input_.fraction_read().value_or(0));
    }
    const bool in_instance = instances_ && instances_->is_open();
    if (!in_instance && (aside_.is_open() || is_aside(tag))) {
      aside_.start(tag);
    } else if (in_unit_) {
      instances_->start(tag);
    } else if (++depth_ == 1) {
      start_root(tag);
    } else {
      start_unit(tag);
    }
  }

  void text(std::string_view piece) override {
    if (instances_ && instances_->is_open()) {
      instances_->text(piece);
    } else if (aside_.is_open()) {
      aside_.text(piece);
    } else if (!trim(piece).empty()) {
      warn(root_line_, fmt::format("the text '{}' between the elements of <{}> is left out",
                                   abbreviated(trim(piece), 40), root_));
    }
  }

  void end() override {
    if (instances_ && instances_->is_open()) {
      instances_->end();
    } else if (aside_.is_open()) {
      aside_.end();
      if (!aside_.is_open()) {
        read_aside(aside_.take());
      }
    } else {
      in_unit_ = false;
      --depth_;
    }
  }

  std::optional<std::size_t> abandon(Diagnostic& fault) override {
    if (!instances_) {
      return std::nullopt;
    }
    if (const std::uint64_t line = instances_->forget_open(); line != 0) {
      fault.message += fmt::format("; the instance on line {} is left out", line);
    }
    aside_.clear();
    return depth_;
  }

  void note_fault(Diagnostic fault) {
    constexpr std::size_t most_listed = 1000;
    const std::string topic = warnings().all().size() < most_listed ? fault.message : "";
    warnings().add_summed(std::move(fault), topic);
  }

  MutableModel finish() {
    if (!instances_) {
      fail("xml-binding", fmt::format("<{}> holds no <uos>, and so no instances", root_));
    }
    if (instances_->knew_nothing()) {
      fail("xml-schema",
           fmt::format("no element within <{}> is an entity of {}{}", root_, schema_->name,
                       is_interaction_name(root_)
                           ? "; a message needs the schema that its framework is promoted to"
                           : ""));
    }
    population_->finish();
    const MutableModel model = loader_->finish(header_ ? read_header(*header_, schema_->name)
                                                       : FileHeader::for_schema(schema_->name));
    if (binding_ == Binding::iso29481_2) {
      model.set_property(root_property, root_);
      model.set_property(namespace_property, root_namespace_);
    }
    return model;
  }

private:
  [[nodiscard]] bool is_aside(const xml::StartTag& tag) const {
    if (!in_unit_) {
      return depth_ > 0 && tag.name != "uos";
    }
    return binding_ != Binding::iso29481_2 && tag.name == "header" && tag.attributes.empty() &&
           !header_;
  }

  void start_root(const xml::StartTag& tag) {
    root_ = tag.name;
    root_namespace_ = tag.namespace_uri;
    root_line_ = tag.line;
    if (tag.name == "iso_10303_28") {
      const xml::AttributeView* version = tag.find("version");
      if (tag.find("representation_category") != nullptr ||
          (version != nullptr && (version->value == "PDTS" || version->value.starts_with('1')))) {
        fail_as_edition1();
      }
      return;
    }
    if (tag.name == "Uos" && is_business_object_namespace(tag.namespace_uri)) {
      fail("xml-binding", "this is AP242 XML of the Business Object Model or Domain Model, which "
                          "is not read; export the product as a Part 21 file (.stp) instead");
    }
    if (tag.name == "ifcXML" || (tag.name != "uos" && tag.find("express") != nullptr)) {
      binding_ = Binding::ifcxml4;
    } else if (tag.name != "uos") {
      binding_ = Binding::iso29481_2;
    }
    start_unit(tag);
  }

  void start_unit(const xml::StartTag& tag) {
    in_unit_ = true;
    std::vector<std::string> names = schema_names(tag);
    if (instances_) {
      if (!names.empty() && !names_.empty() && names != names_) {
        throw InputError("xml-schema",
                         fmt::format("this <uos> is of {}, but a model has one schema and an "
                                     "earlier <uos> is of {}",
                                     names.front(), names_.front()),
                         {file_, tag.line});
      }
      return;
    }
    names_ = names;
    if (options_.schema) {
      // The standard and VISI name the same schemas differently, and a namespace is only a hint.
      if (binding_ == Binding::iso29481_2 ||
          std::ranges::any_of(names, [&](const std::string& name) {
            return equal_ignoring_case(name, options_.schema->name);
          })) {
        names = {options_.schema->name};
      }
    }
    schema_ = choose_schema(options_,
                            {.names = names,
                             .sample = [&] { return sample_entities(sample_, options_.encoding); },
                             .place = {file_, tag.line}},
                            earlier_);
    if (!schema_) {
      fail_without_schema();
    }
    if (!options_.schema && to_upper(root_).starts_with("VISI") &&
        !equal_ignoring_case(schema_->name, root_)) {
      earlier_.add(
          {.severity = Severity::note,
           .code = "schema-chosen",
           .message = fmt::format("reading with {}; to keep all that later versions of "
                                  "VISI add, give their _2.exp with --schema, or get it with "
                                  "`expressdb schema fetch VISI`",
                                  schema_->name),
           .place = {file_, tag.line}});
    }
    sample_ = {};
    loader_.emplace(transaction_, model_name_, schema_, file_, options_, std::move(earlier_));
    population_.emplace(*loader_, *schema_, file_);
    instances_.emplace(*population_, *schema_, binding_);
  }

  [[nodiscard]] std::vector<std::string> schema_names(const xml::StartTag& unit) const {
    if (binding_ == Binding::iso29481_2) {
      return schemas_of_root(unit.name);
    }
    if (!declared_schema_.empty()) {
      return {declared_schema_};
    }
    std::vector<std::string_view> uris;
    if (const xml::AttributeView* express = unit.find("express")) {
      uris.push_back(trim(express->value));
    }
    for (const xml::AttributeView& declaration : unit.declarations) {
      uris.push_back(declaration.value);
    }
    uris.push_back(unit.namespace_uri);
    for (const xml::AttributeView& attribute : unit.attributes) {
      if (attribute.name == "schemaLocation" || attribute.name == "configuration") {
        uris.push_back(attribute.value);
      }
    }
    for (const std::string_view uri : uris) {
      if (std::vector<std::string> names = schemas_of_uri(uri); !names.empty()) {
        return names;
      }
    }
    if (const xml::AttributeView* schema = unit.find("schema")) {
      return {std::string(schema->value)};
    }
    return binding_ == Binding::ifcxml4 ? std::vector<std::string>{"IFC4"}
                                        : std::vector<std::string>{};
  }

  void read_aside(xml::Node element) {
    if (element.local_name() == "express_data" || element.local_name() == "express_schema") {
      fail_as_edition1();
    } else if (element.local_name() == "express") {
      declared_schema_ = element.attribute("schema_name").value_or(declared_schema_);
    } else if (element.local_name() == "iso_10303_28_header" || element.local_name() == "header") {
      for (const xml::Node& child : element.children) {
        if (std::ranges::find(header_fields, child.local_name()) == header_fields.end()) {
          warn(child.line,
               fmt::format("<{}> is left out: a header has no such field", child.local_name()));
        }
      }
      header_ = std::move(element);
    } else if (element.local_name() != "schema_population" &&
               element.local_name() != "configuration") {
      warn(element.line,
           fmt::format("<{}> is left out: it stands outside <uos>", element.local_name()));
    }
  }

  Diagnostics& warnings() { return loader_ ? loader_->diagnostics() : earlier_; }

  void warn(std::uint64_t line, std::string message) {
    warnings().add_summed({.severity = Severity::warning,
                           .code = "syntax-unmapped",
                           .message = std::move(message),
                           .place = {file_, line}},
                          "envelope");
  }

  [[noreturn]] void fail(std::string_view code, std::string message) const {
    throw InputError(code, std::move(message), {file_, root_line_});
  }

  [[noreturn]] void fail_as_edition1() const {
    fail("xml-edition", "this is a document of ISO/TS 10303-28 edition 1, which uses DTDs; only "
                        "edition 2 is read");
  }

  [[noreturn]] void fail_without_schema() const {
    if (binding_ == Binding::iso29481_2 && !is_interaction_name(root_)) {
      fail("xml-binding",
           fmt::format("<{}> starts no document of ISO 10303-28, ifcXML or ISO 29481-2, and names "
                       "no known schema; if it has one, give it with --schema",
                       root_));
    }
    if (binding_ == Binding::iso29481_2 && names_.size() == 1) {
      fail("schema-needed", "a message is read with the schema that `expressdb interaction "
                            "promote` makes of its framework; give that with --schema");
    }
    fail("schema-needed",
         fmt::format("XML cannot be read without its schema{}; give it with --schema, or add it "
                     "with `expressdb schema add`",
                     names_.empty() ? "" : ", " + names_.front()));
  }

  Transaction& transaction_;
  const std::string& model_name_;
  Input& input_;
  const ReadOptions& options_;
  std::string file_;
  std::string sample_;

  Binding binding_ = Binding::edition2;
  std::string root_;
  std::string root_namespace_;
  std::uint64_t root_line_ = 0;
  std::string declared_schema_;
  std::vector<std::string> names_;
  std::optional<xml::Node> header_;
  xml::TreeBuilder aside_;
  std::size_t depth_ = 0;
  bool in_unit_ = false;
  std::uint64_t elements_ = 0;

  Diagnostics earlier_ = input_.warnings();
  SchemaPtr schema_;
  std::optional<Loader> loader_;
  std::optional<Population> population_;
  std::optional<InstanceReader> instances_;
};

} // namespace

bool recognises(Input& input) {
  return xml::looks_like_xml(input);
}

MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  const ReadOptions& options) {
  DocumentReader reader(transaction, model_name, input, options);
  xml::ParseOptions parsing{options.encoding};
  if (options.recover) {
    parsing.recover = [&](Diagnostic fault) { reader.note_fault(std::move(fault)); };
  }
  xml::parse(input, reader, parsing);
  return reader.finish();
}

MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  SchemaPtr schema) {
  return read(transaction, model_name, std::move(input), ReadOptions{.schema = std::move(schema)});
}

} // namespace expressdb::part28
