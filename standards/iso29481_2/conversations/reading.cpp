#include "standards/iso29481_2/conversations/reading.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_2/framework/editions.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

void adopt_namespace(xml::Node& element, const std::string& uri) {
  element.namespace_uri = uri;
  std::erase_if(element.attributes, [](const xml::Node& node) { return node.is_declaration(); });
  for (xml::Node& child : element.children) {
    adopt_namespace(child, uri);
  }
}

[[noreturn]] void refuse_root(const Project& project, const xml::Node& root,
                              const std::string& file) {
  std::vector<std::string> expected;
  for (const Version& version : project.versions) {
    expected.push_back(fmt::format("{} in '{}'", version.classes.root, version.target_namespace));
  }
  Diagnostic refusal{.code = "invalid-message",
                     .message = fmt::format(
                         "the root is {} in the namespace '{}', but this project's messages are {}",
                         root.local_name(), root.namespace_uri, join(expected, " or ")),
                     .place = {file, root.line}};
  const Version& newest = project.versions.back();
  if (root.local_name() == newest.classes.root) {
    refusal.notes = {{.message = "if it is of another version of the framework, add that with "
                                 "`expressdb interaction init`"}};
  } else if (root.local_name() == visi_templates_schema) {
    refusal.notes = {{.message = "the project was begun without the schemas of VISI"},
                     how_to_get_schemas(newest.framework.visi_version)};
  }
  throw InputError(std::move(refusal));
}

class Mender {
public:
  Mender(const Version& version, const std::string& file, Diagnostics& warnings)
      : version_(version), file_(file), warnings_(warnings) {}

  void mend(xml::Node& element) {
    if (const Class* type = version_.classes.find(std::string(element.local_name()));
        type != nullptr && element.attribute("id")) {
      fill_booleans(element, *type);
      if (type->kind == "Message" && version_.framework.visi_version == "1.2") {
        add_step(element, *type);
      }
    }
    for (xml::Node& child : element.children) {
      mend(child);
    }
  }

  bool has_added_step = false;

private:
  void fill_booleans(xml::Node& element, const Class& type) {
    for (xml::Node& child : element.children) {
      const auto is_its_flag = [&](const Slot& slot) {
        return slot.type != nullptr && slot.type->name == "BOOLEAN" &&
               slot.name == child.local_name();
      };
      if (child.children.empty() && trim(child.text).empty() &&
          std::ranges::any_of(type.slots, is_its_flag)) {
        child.text = "false";
        warnings_.add_summed({Severity::warning,
                              "empty-boolean",
                              fmt::format("{} is empty, and is read as false", child.local_name()),
                              {file_, child.line}},
                             file_ + child.name);
      }
    }
  }

  /// Messages began to name their step in the course of VISI 1.2.
  void add_step(xml::Node& message, const Class& type) {
    const std::vector<Step>& steps = version_.framework.steps;
    const auto step = std::ranges::find_if(
        steps, [&](const Step& each) { return each.message == type.definition; });
    const auto place = std::ranges::find(message.children, "transaction", &xml::Node::local_name);
    if (step == steps.end() || place == message.children.end() ||
        message.child("messageInTransaction") != nullptr ||
        std::ranges::find(type.slots, "messageInTransaction", &Slot::name) == type.slots.end()) {
      return;
    }
    const std::string prefix = message.name.substr(0, message.name.size() - type.name.size());
    const auto element = [&](const std::string& name) {
      return xml::Node{
          .name = prefix + name, .line = message.line, .namespace_uri = message.namespace_uri};
    };
    const Class& step_class = version_.classes.of(*step);
    xml::Node link = element("messageInTransaction");
    xml::Node& instance = link.children.emplace_back(element(step_class.name));
    instance.put("id", std::string(trim(*message.attribute("id"))) + "-step");
    for (const Slot& slot : step_class.slots) {
      if (!slot.optional) {
        const xml::Node* same = message.child(slot.name);
        instance.children.emplace_back(element(slot.name)).text = same != nullptr ? same->text : "";
      }
    }
    message.children.insert(place, std::move(link));
    has_added_step = true;
  }

  const Version& version_;
  const std::string& file_;
  Diagnostics& warnings_;
};

} // namespace

ValidDocument read_valid_document(Project& project, xml::Node root, const std::string& file,
                                  Diagnostics& warnings) {
  if (const Version& newest = project.versions.back();
      root.local_name() == newest.classes.root && root.namespace_uri.empty()) {
    warnings.add(
        {Severity::warning,
         "no-namespace",
         fmt::format("the message has no namespace; '{}' is assumed", newest.target_namespace),
         {file, root.line}});
    adopt_namespace(root, newest.target_namespace);
  }
  Version* version = project.version_of_messages(root.namespace_uri);
  if (version == nullptr || root.local_name() != version->classes.root) {
    refuse_root(project, root, file);
  }
  Mender mender(*version, file, warnings);
  mender.mend(root);
  if (std::vector<Diagnostic> errors = version->validator().validate(root, "invalid-message", file);
      !errors.empty()) {
    throw InputError(std::move(errors));
  }
  return {version, read_items(root, version->classes, file), mender.has_added_step};
}

} // namespace expressdb::interaction
