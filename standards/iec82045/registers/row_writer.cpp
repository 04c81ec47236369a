#include "standards/iec82045/registers/row_writer.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/registers/register_import.hpp"
#include "standards/iec82045/table4.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// What differs from the model's own XML in form alone would have to be kept beside the model.
void spell_as_exported(Node& version) {
  const std::vector<std::string> languages = values_at(version, "Language/LanguageCode");
  for (const char* path : {"Description/*", "DocumentRevision/RevisionText"}) {
    for (const Node& text : select(version, path)) {
      if (languages.size() == 1 && (!text.text.empty() || text.is("Title"))) {
        changeable(text).set("LanguageCode", languages.front());
      }
    }
  }
  const auto is_stage = [](const Node& child) { return child.is("LifeCycleStatus"); };
  const auto first = std::ranges::find_if(version.children, is_stage);
  std::ranges::stable_sort(first, std::find_if_not(first, version.children.end(), is_stage), {},
                           [](const Node& stage) { return stage["SetDate"].substr(0, 10); });
}

bool is_held_by_model(const RegisterCell& cell) {
  // Rows of Table 4. What documents share is not among them, as that may have a value already.
  constexpr std::pair<int, int> ranges[] = {{1, 6},   {11, 13}, {15, 15}, {17, 17}, {24, 29},
                                            {32, 32}, {35, 37}, {52, 55}, {61, 61}, {69, 69},
                                            {74, 74}, {86, 87}, {94, 95}, {99, 101}};
  if (cell.element->identifier == "Keywords") {
    const std::vector<std::string_view> words = split(cell.text, ",;");
    return join(std::vector<std::string>(words.begin(), words.end()), ", ") == cell.text;
  }
  return cell.text.find(';') == std::string::npos && std::ranges::any_of(ranges, [&](auto range) {
           return range.first <= cell.element->number && cell.element->number <= range.second;
         });
}

} // namespace

bool fits_model(const RowGroup& group) {
  return std::ranges::all_of(group.rows, [](const RegisterRow& row) {
    return std::ranges::all_of(row.cells, is_held_by_model);
  });
}

std::string RowWriter::new_version_id(const RegisterRow& row) const {
  const std::string_view id = row["DocumentVersionId"];
  // A register that has only revisions has a version for each.
  const std::string_view revision = row["DocumentRevisionId"];
  return std::string(!id.empty()                                      ? id
                     : !revision.empty() || table_.has_version_column ? revision
                                                                      : "1");
}

bool RowWriter::is_first_of_version(std::map<std::string, const RegisterRow*>& met,
                                    const RegisterRow& row, const std::string& version) const {
  const auto [earlier, is_first] = met.try_emplace(version, &row);
  if (is_first || earlier->second->cells == row.cells) {
    return is_first;
  }
  const auto differing = std::ranges::find_if(metadata_elements(), [&](const MetadataElement& one) {
    return row[one.identifier] != (*earlier->second)[one.identifier];
  });
  throw InputError(
      "documents-duplicate",
      printable(fmt::format("{} has the {} '{}' here, and '{}' in row {}; give one of them another "
                            "number, domain or version",
                            label_of(row["DocumentId"], version), differing->identifier,
                            row[differing->identifier], (*earlier->second)[differing->identifier],
                            earlier->second->number)),
      place_of(row));
}

void RowWriter::write(Node& document, const std::string& version,
                      const std::vector<RegisterCell>& cells, const RegisterRow& row,
                      const Assignment& how) {
  for (const RegisterCell* cell : assign(document, version, cells, how)) {
    warnings.add_summed(
        {Severity::warning, "register-cell",
         fmt::format("{} has fewer values than there are things to describe, and goes to the first",
                     cell->element->identifier),
         place_of(row)},
        cell->element->identifier);
  }
}

void RowWriter::warn_unless_stated(const std::vector<std::string>& values, const RegisterCell& cell,
                                   const std::string& label, std::uint64_t row) {
  if (!states(values, cell, false)) {
    warnings.add_summed(
        {Severity::warning,
         "register-cell",
         printable(fmt::format("{} of {} is '{}', and not '{}', because of what else is recorded; "
                               "`documents show` has all of that",
                               cell.element->identifier, label, join(values, "; "), cell.text)),
         {table_.file, row}},
        cell.element->identifier);
  }
}

void RowWriter::add_version(Node& document, const std::string& id, const RegisterRow& row,
                            const RowGroup& group) {
  std::vector<RegisterCell> cells;
  for (const RegisterCell& cell : row.cells) {
    if (!identifies_version(*cell.element)) {
      cells.push_back(in_normal_form(cell, table_.dates, place_of(row), warnings));
    }
  }
  insert_child(document,
               Node{.name = "DocumentVersion", .line = row.number}.add({"DocumentVersionId", id}));
  write(document, id, cells, row, {.siblings = group.rows});
  Node& version = changeable(version_element(document, id));
  spell_as_exported(version);
  const Node shown = with_inherited(version, document);
  const std::string name = name_in(group.identities.front());
  for (const RegisterCell& cell : cells) {
    warn_unless_stated(values_at(shown, path_of(*cell.element)), cell, label_of(name, id),
                       row.number);
  }
  additions.push_back({name, id, "", "", std::string(row["Title"])});
}

Node RowWriter::document_element(const RowGroup& group) {
  Node document{.name = "Document", .line = group.rows.front().number};
  document.set("DTDVersion", kept_system).set("xmlns:xlink", xlink_namespace);
  for (const Identity& identity : group.identities) {
    document.add(Node{"DocumentId", identity.id}
                     .set("DomainId", identity.domain)
                     .set("IdType", document.children.empty() ? "Primary" : ""));
  }
  if (const std::string& part = group.identities.front().part; !part.empty()) {
    document.add({"DocumentPartId", part});
  }
  std::map<std::string, const RegisterRow*> met;
  for (const RegisterRow& row : group.rows) {
    if (const std::string id = new_version_id(row); is_first_of_version(met, row, id)) {
      add_version(document, id, row, group);
    }
  }
  return document;
}

} // namespace expressdb::documents
