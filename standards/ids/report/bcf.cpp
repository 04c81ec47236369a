#include "core/system/process.hpp"
#include "core/text/text.hpp"
#include "core/zip/zip_writer.hpp"
#include "standards/ids/document/wording.hpp"
#include "standards/ids/report/summary.hpp"
#include "xml/writer.hpp"

#include <expressdb/ifc/global_id.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {
namespace {

constexpr std::string_view bcf_author = "ExpressDB";
/// BCF asks for no more in a viewpoint, as viewers become slow.
constexpr std::size_t most_selected = 1000;
constexpr std::size_t most_listed = 20;

std::string new_guid() {
  return ifc::unpack_global_id(ifc::new_global_id());
}

/// The lines that are not empty, with U+FFFD for what XML cannot carry.
std::string xml_lines(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += (text.empty() || line.empty() ? "" : "\n") + printable(line);
  }
  for (const std::string_view forbidden : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = 0; (at = text.find(forbidden, at)) != std::string::npos;) {
      text[at + 2] = '\xBD';
    }
  }
  return text;
}

bool is_selectable(const Element& element) {
  return element.global_id.size() == 22 && std::ranges::all_of(element.global_id, [](char c) {
           return is_letter(c) || is_digit(c) || c == '_' || c == '$';
         });
}

class BcfWriter {
public:
  BcfWriter(const Report& result, const std::filesystem::path& path)
      : result_(result), zip_(path) {}

  void write() {
    zip_.add("bcf.version", xml::Writer()
                                .open("Version", {{"VersionId", "2.1"}})
                                .element("DetailedVersion", "2.1")
                                .finish());
    for (const SpecificationResult& specification : result_.specifications) {
      if (!specification.problem.empty()) {
        add_topic(specification, {});
      }
      for (const RequirementResult& requirement : specification.requirements) {
        if (!requirement.failures.empty()) {
          add_topic(specification, requirement);
        }
      }
    }
    zip_.commit();
  }

private:
  struct View {
    std::string_view storey;
    std::span<const Failure* const> failures;
    std::string guid = new_guid();
  };

  static std::string description_of(const SpecificationResult& specification,
                                    const RequirementResult& requirement) {
    std::vector<std::string> lines{specification.description,
                                   "Applies to: " + specification.applies_to,
                                   specification.problem};
    if (!requirement.failures.empty()) {
      lines.push_back("Required: " + requirement.required);
      lines.push_back(fmt::format("Failed: {} of {}", requirement.failures.size(),
                                  counted(specification.applicable, "element")));
      std::vector<std::string> findings;
      for (const auto& [found, members] : grouped_by_finding(requirement.failures)) {
        findings.push_back(fmt::format("{} ({})", found, counted(members.size(), "element")));
      }
      lines.push_back("Found: " + listed(std::move(findings), "; "));
    }
    lines.insert(lines.end(), {specification.instructions, requirement.instructions});
    return xml_lines(lines);
  }

  [[nodiscard]] std::string comment_on(const View& view) const {
    std::vector<std::string> lines{
        counted(view.failures.size(), "element") +
        (view.storey.empty() ? " in no storey" : " in " + in_quotes(view.storey))};
    for (const Failure* failure :
         view.failures.first(std::min(most_listed, view.failures.size()))) {
      lines.push_back(line_for(result_.elements[failure->element], *failure));
    }
    if (view.failures.size() > most_listed) {
      lines.push_back(fmt::format("and {} more", view.failures.size() - most_listed));
    }
    return xml_lines(lines);
  }

  [[nodiscard]] std::string viewpoint_of(const View& view) const {
    std::vector<std::string_view> selected;
    for (const Failure* failure : view.failures) {
      if (const Element& element = result_.elements[failure->element]; is_selectable(element)) {
        selected.emplace_back(element.global_id);
      }
    }
    xml::Writer out;
    out.open("VisualizationInfo", {{"Guid", view.guid}}).open("Components");
    if (!selected.empty()) {
      out.open("Selection");
      for (const std::string_view global_id : selected) {
        out.empty("Component", {{"IfcGuid", global_id}});
      }
      out.close();
    }
    return out.empty("Visibility", {{"DefaultVisibility", "true"}}).finish();
  }

  /// With a viewpoint and a comment for each storey.
  void add_topic(const SpecificationResult& specification, const RequirementResult& requirement) {
    const FailureGroups storeys = grouped(requirement.failures, [&](const Failure& failure) {
      return std::string_view(result_.elements[failure.element].storey);
    });
    std::vector<View> views;
    for (const auto& [storey, members] : storeys) {
      for (std::size_t at = 0; at < members.size(); at += most_selected) {
        views.push_back(
            {storey, std::span(members).subspan(at, std::min(most_selected, members.size() - at))});
      }
    }
    const std::string guid = new_guid();
    const std::string title =
        specification.name + ": " + (views.empty() ? specification.problem : requirement.required);
    xml::Writer out;
    out.open("Markup").open("Header").open("File");
    out.element("Filename", xml_lines({result_.model})).close().close();
    out.open("Topic", {{"Guid", guid}, {"TopicType", "Error"}, {"TopicStatus", "Open"}})
        .element("Title", xml_lines({abbreviated(title, 120)}))
        .element("Index", std::to_string(++topics_))
        .element("CreationDate", now_)
        .element("CreationAuthor", bcf_author)
        .element("Description", description_of(specification, requirement))
        .close();
    for (const View& view : views) {
      out.open("Comment", {{"Guid", new_guid()}})
          .element("Date", now_)
          .element("Author", bcf_author)
          .element("Comment", comment_on(view))
          .empty("Viewpoint", {{"Guid", view.guid}})
          .close();
    }
    for (const View& view : views) {
      // Older viewers look only for this name.
      const std::string name = (&view == views.data() ? "viewpoint" : view.guid) + ".bcfv";
      out.open("Viewpoints", {{"Guid", view.guid}}).element("Viewpoint", name).close();
      zip_.add(guid + '/' + name, viewpoint_of(view));
    }
    zip_.add(guid + "/markup.bcf", out.finish());
  }

  const Report& result_;
  ZipWriter zip_;
  std::string now_ = utc_timestamp();
  std::size_t topics_ = 0;
};

} // namespace

void write_bcf(const Report& result, const std::filesystem::path& path) {
  BcfWriter(result, path).write();
}

} // namespace expressdb::ids
