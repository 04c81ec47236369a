#include "standards/iec82045/reading/files.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/batches.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/vocabulary.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"
#include "xml/parser.hpp"

#include <expressdb/iec82045/control.hpp>
#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

void warn(Diagnostics& warnings, const std::string& code, const std::string& message, Place place) {
  warnings.add_summed({Severity::warning, code, printable(message), std::move(place)}, message);
}

void check_dates(const Node& document, const std::string& file, Diagnostics& warnings) {
  for (const Node& node : select(document, "/")) {
    for (const Node& attribute : node.attributes) {
      if (attribute.name.ends_with("Date") && attribute.text != unknown_value &&
          !parse_date(attribute.text)) {
        warn(warnings, "date-format",
             fmt::format("{}=\"{}\" is no ISO 8601 date; write it as YYYY-MM-DD", attribute.name,
                         abbreviated(attribute.text, 40)),
             {file, node.line});
      }
    }
    if (const std::string_view interval = node["TimeInterval"];
        !interval.empty() &&
        !date_after("2000-01-01", duration_of(interval, node["TimeIntervalUnit"]))) {
      warn(warnings, "date-format",
           "a TimeInterval is a number with a TimeIntervalUnit such as years, months or days, "
           "or an ISO 8601 duration",
           {file, node.line});
    }
  }
}

/// Gives it the attributes that it has from the DTD and the namespaces that it has from its set.
void complete_root(Node& document, const Node& set) {
  Node inherited = set;
  inherited.put("DTDVersion", kept_system);
  inherited.put("xmlns:xlink", xlink_namespace);
  for (const Node& attribute : inherited.attributes) {
    if (document.find(attribute.name) == nullptr &&
        (attribute.name.starts_with("xmlns:") || attribute.name == "DTDVersion")) {
      document.put(attribute.name, attribute.text);
    }
  }
}

} // namespace

bool recognises(Input& input) {
  if (!xml::looks_like_xml(input)) {
    return false;
  }
  // Without its zero bytes, the markup of a wide encoding reads as ASCII.
  std::string start(input.peek(std::size_t{1} << 16));
  std::erase(start, '\0');
  return start.find("<DocumentId") != std::string::npos;
}

std::vector<Node> read_documents(Input input, const std::string& encoding, Diagnostics& warnings) {
  const std::string file = input.name();
  if (!xml::looks_like_xml(input)) {
    throw InputError("not-documents", "this is not XML, so it is no IEC 82045-2 Annex B file",
                     {file});
  }
  return documents_in(read_tree(std::move(input), encoding, max_document_depth), file, warnings);
}

std::vector<Node> documents_in(Node root, const std::string& file, Diagnostics& warnings) {
  const Place place{file, root.line};
  const std::string root_name = root.name;
  std::vector<Node> documents;
  if (root.is("Document")) {
    documents.push_back(std::exchange(root, {}));
  }
  for (Node& child : std::exchange(root.children, {})) {
    if (child.is("Document")) {
      documents.push_back(std::move(child));
    } else if (child.is("DocumentFile")) {
      warn(warnings, "documents-not-stored",
           "DocumentFile is no metadata and is not stored; `documents receive` takes the files too",
           {file, child.line});
    } else if (child != Node{"ServiceRequest"}) {
      warn(warnings, "documents-not-stored",
           fmt::format("{} is no part of a document's metadata and is not stored", child.name),
           {file, child.line});
    }
  }
  if (documents.empty()) {
    throw InputError(
        "not-documents",
        fmt::format("the root element {} is no IEC 82045-2 Document and holds none", root_name),
        place);
  }
  const auto check = [&](std::span<Node> some) {
    Diagnostics found;
    for (Node& document : some) {
      if (value_at(document, "DocumentId").empty()) {
        throw InputError("documents-id", "this Document has no DocumentId, or only empty ones",
                         {file, document.line});
      }
      complete_root(document, root);
      check_against_dtd(document, file, found);
      check_dates(document, file, found);
    }
    return found;
  };
  in_batches(std::span(documents), check, [&](const Diagnostics& found) { warnings.merge(found); });
  return documents;
}

} // namespace expressdb::documents
