#include "standards/iec82045/registers/register_import.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/batches.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/registers/routes.hpp"
#include "standards/iec82045/registers/row_writer.hpp"
#include "standards/iec82045/stages.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// A version as `list` shows it.
struct ShownVersion {
  DocumentVersion version;
  std::string id;
  Node tree;

  [[nodiscard]] std::vector<std::string> values(const MetadataElement& element) const {
    return values_at(tree, path_of(element));
  }
  [[nodiscard]] bool agrees_with(const RegisterRow& row) const {
    return std::ranges::all_of(row.cells, [&](const RegisterCell& cell) {
      return states(values(*cell.element), cell, false);
    });
  }
};

/// What was written to a version that was there.
struct Update {
  DocumentVersion version;
  std::uint64_t row;
  std::vector<std::pair<RegisterCell, std::string>> cells_and_old_values{};
};

class RegisterImport {
public:
  RegisterImport(MutableModel model, Register table, const ImportOptions& options,
                 Diagnostics& warnings)
      : model_(model), table_(std::move(table)), options_(options), warnings_(warnings),
        importer_(model, warnings, nullptr) {
    for (const DocumentId id : model.all<DocumentId>()) {
      known_ids_.emplace(identity_of(id).id, id);
    }
  }

  ImportSummary run() {
    std::vector<RowGroup> groups = grouped_rows();
    const auto added =
        std::ranges::stable_partition(groups, [](auto& group) { return group.known.has_value(); });
    for (RowGroup& group : std::span(groups.begin(), added.begin())) {
      update(group);
    }
    gather(writer_);
    add(added);
    ImportSummary summary = importer_.finish();
    summary.documents_read = groups.size();
    summary.versions_changed = settle_updates();
    gather(writer_);
    return summary;
  }

private:
  [[nodiscard]] Place place_of(const RegisterRow& row) const { return {table_.file, row.number}; }

  [[nodiscard]] std::vector<Identity> identities_of(const RegisterRow& row) const {
    const std::string_view cell = row["DocumentId"];
    std::vector<std::string_view> ids = split(cell, ";");
    if (ids.empty() || known_ids_.contains(std::string(cell))) {
      ids = {cell};
    }
    const std::vector<std::string_view> domains = split(row["DocumentIdDomainId"], ";");
    std::vector<Identity> identities;
    for (const std::string_view id : ids) {
      identities.push_back(
          {domains.empty() ? options_.registers.domain
                           : std::string(domains[std::min(identities.size(), domains.size() - 1)]),
           std::string(id), std::string(row["DocumentPartId"])});
    }
    std::ranges::stable_partition(identities, [&](const Identity& identity) {
      return identity.id == row["DocumentIdPrimary"];
    });
    return identities;
  }

  std::vector<ShownVersion> shown_versions(Document document) {
    const Node tree = renderer_.complete(document);
    std::vector<ShownVersion> shown;
    for (const DocumentVersion version : versions_of(document)) {
      shown.push_back({version, name_of(version), with_inherited(version, tree)});
    }
    return shown;
  }

  /// With no domain, an id may be in any.
  std::optional<Document> document_meant(const RegisterRow& row, const Identity& wanted) {
    // Best first: a primary id, any other id, and the whole that a version's own part belongs to.
    std::array<std::vector<Document>, 3> found;
    std::vector<Document> all;
    const auto [first, last] = known_ids_.equal_range(wanted.id);
    for (auto entry = first; entry != last; ++entry) {
      const Identity identity = identity_of(entry->second);
      const Document document = entry->second.identifies();
      const std::size_t rank = identity.part != wanted.part                      ? 2
                               : document.primary_document_id() == entry->second ? 0
                                                                                 : 1;
      if (!holds(all, document) && (rank < 2 || identity.part.empty())) {
        all.push_back(document);
      }
      if (rank < 2 && !holds(found[rank], document) &&
          (wanted.domain.empty() || as_token(wanted.domain) == as_token(identity.domain))) {
        found[rank].push_back(document);
      }
    }
    const std::vector<Document>& best = found[0].empty() ? found[1] : found[0];
    if (best.size() == 1 && all.size() == 1) {
      return best.front();
    }
    const bool is_domain_given = row["DocumentIdDomainId"].empty() && !wanted.domain.empty();
    for (const Document document : is_domain_given ? best : all) {
      if (std::ranges::any_of(shown_versions(document),
                              [&](const ShownVersion& shown) { return shown.agrees_with(row); })) {
        return document;
      }
    }
    if (best.size() > 1) {
      throw InputError("ambiguous-document",
                       printable(fmt::format("documents of several domains have the id {}; add a "
                                             "column DocumentIdDomainId, or give --domain",
                                             wanted.id)),
                       place_of(row));
    }
    return best.empty() ? std::nullopt : std::optional(best.front());
  }

  std::vector<RowGroup> grouped_rows() {
    std::vector<RowGroup> groups;
    std::unordered_map<std::string, std::size_t> positions;
    for (RegisterRow& row : table_.rows) {
      std::vector<Identity> identities = identities_of(row);
      const Identity& own = identities.front();
      const std::optional<Document> known = document_meant(row, own);
      const auto [position, is_new] =
          positions.try_emplace(known ? std::to_string(known->id())
                                      : join(std::array{own.domain, own.id, own.part}, "\n"),
                                groups.size());
      if (is_new) {
        groups.push_back({known, std::move(identities)});
      }
      groups[position->second].rows.push_back(std::move(row));
    }
    return groups;
  }

  [[nodiscard]] std::string version_meant(const RegisterRow& row,
                                          const std::vector<ShownVersion>& shown) const {
    if (!row["DocumentVersionId"].empty()) {
      return std::string(row["DocumentVersionId"]);
    }
    const std::string_view revision = row["DocumentRevisionId"];
    const auto newest = [&](const auto& fits) {
      return std::find_if(shown.rbegin(), shown.rend(), fits);
    };
    auto found = newest([&](const ShownVersion& one) { return one.agrees_with(row); });
    if (found == shown.rend()) {
      found = newest([&](const ShownVersion& one) {
        return revision.empty() || value_at(one.tree, "DocumentRevision/RevisionId") == revision;
      });
    }
    return found != shown.rend() ? found->id : writer_.new_version_id(row);
  }

  void gather(RowWriter& writer) {
    warnings_.merge(std::exchange(writer.warnings, {}));
    if (options_.changes != nullptr) {
      std::ranges::move(writer.additions, std::back_inserter(*options_.changes));
    }
    writer.additions.clear();
  }

  void add(std::span<RowGroup> groups) {
    struct Batch {
      std::unique_ptr<RowWriter> writer;
      std::vector<std::pair<Node, bool>> documents{};
    };
    const auto write = [&](std::span<RowGroup> some) {
      Batch batch{std::make_unique<RowWriter>(table_)};
      for (RowGroup& group : some) {
        batch.documents.emplace_back(batch.writer->document_element(group), fits_model(group));
        group.rows = {};
      }
      return batch;
    };
    in_batches(groups, write, [&](Batch& batch) {
      for (auto& [document, fits] : batch.documents) {
        importer_.take_made(std::move(document), table_.file, fits);
      }
      gather(*batch.writer);
    });
  }

  /// The cells that say something else than the version does.
  Update update_for(const ShownVersion& shown, const RegisterRow& row) {
    Update update{shown.version, row.number};
    const bool moves_on = std::ranges::any_of(row.cells, [&](const RegisterCell& cell) {
      return cell.element->identifier.starts_with("Status") &&
             !states(shown.values(*cell.element), cell, false);
    });
    for (const RegisterCell& typed : row.cells) {
      const std::vector<std::string> values = shown.values(*typed.element);
      // All that is said of the present status is said of the new one.
      const bool is_of_new_status = moves_on && routes_of(*typed.element).is_of_present_status &&
                                    !typed.element->identifier.starts_with("Status");
      if (identifies_version(*typed.element) ||
          (!is_of_new_status && states(values, typed, false))) {
        continue;
      }
      RegisterCell cell = in_normal_form(typed, table_.dates, place_of(row), warnings_);
      if (is_of_new_status || !states(values, cell, false)) {
        update.cells_and_old_values.emplace_back(std::move(cell), join(values, "; "));
      }
    }
    return update;
  }

  void update(RowGroup& group) {
    const Mutable<Document> document = for_writing(model_, *group.known);
    group.identities = {identity_of(document.primary_document_id())};
    const std::vector<ShownVersion> shown = shown_versions(document);
    std::map<std::string, const RegisterRow*> met;
    for (const RegisterRow& row : group.rows) {
      const std::string id = version_meant(row, shown);
      if (!writer_.is_first_of_version(met, row, id)) {
        continue;
      }
      const auto found = std::ranges::find(shown, id, &ShownVersion::id);
      if (found == shown.end()) {
        writer_.add_version(importer_.edit(document, place_of(row)), id, row, group);
        continue;
      }
      Update update = update_for(*found, row);
      std::vector<RegisterCell> cells;
      for (const auto& [cell, old_value] : update.cells_and_old_values) {
        cells.push_back(cell);
      }
      if (!cells.empty()) {
        writer_.write(importer_.edit(for_writing(model_, found->version), place_of(row)), id, cells,
                      row, {.today = day_, .siblings = group.rows});
        updates_.push_back(std::move(update));
      }
    }
  }

  /// Logs and counts what has really changed, and warns of what has not.
  std::size_t settle_updates() {
    std::size_t changed = 0;
    Records records(model_);
    std::optional<PartyRole> editor;
    Renderer renderer;
    for (const auto& [version, row, cells] : updates_) {
      const auto log = [&, version = version](const std::string& entry) {
        editor = editor
                     ? editor
                     : records.role(party_named(model_, options_.registers.by), RoleType::editor);
        records.log(version, *editor, day_, entry);
      };
      // The logbook orders the statuses of one day, so it must tell of a new one first.
      for (const auto& [cell, old_value] : cells) {
        if (cell.element->identifier.starts_with("Status") && is_set_today(version, cell.text)) {
          log(status_entry(status_spelling(cell.text)));
        }
      }
      const Node shown = with_inherited(version, renderer.complete(version.version_of()));
      bool has_changed = false;
      for (const auto& [cell, old_value] : cells) {
        const std::vector<std::string> values = values_at(shown, path_of(*cell.element));
        writer_.warn_unless_stated(values, cell, label_of(version), row);
        Change change{name_of(version.version_of()), name_of(version),
                      std::string(cell.element->identifier), old_value, join(values, "; ")};
        if (change.from == change.to) {
          continue;
        }
        has_changed = true;
        if (!change.identifier.starts_with("Status") || !is_set_today(version, cell.text)) {
          log(change_entry(change, "changed"));
        }
        if (options_.changes != nullptr) {
          options_.changes->push_back(std::move(change));
        }
      }
      changed += has_changed ? 1 : 0;
    }
    return changed;
  }

  /// By this import, which has given it the highest number.
  [[nodiscard]] bool is_set_today(DocumentVersion version, std::string_view value) const {
    return std::ranges::any_of(version.has(), [&](RASADStatus status) {
      return status.id() >= first_new_id_ && day_of(status.performed_at()) == day_ &&
             loosely(status.status_value()) == loosely(value);
    });
  }

  MutableModel model_;
  Register table_;
  const ImportOptions& options_;
  Diagnostics& warnings_;
  Importer importer_;
  RowWriter writer_{table_};
  Renderer renderer_;
  std::string day_ = to_string(today());
  InstanceId first_new_id_ = model_.next_id();
  std::unordered_multimap<std::string, DocumentId> known_ids_;
  std::vector<Update> updates_;
};

} // namespace

bool identifies_version(const MetadataElement& element) {
  constexpr std::array<std::string_view, 5> identifiers{"DocumentIdDomainId", "DocumentId",
                                                        "DocumentVersionId", "DocumentIdPrimary",
                                                        "DocumentPartId"};
  return holds(identifiers, element.identifier);
}

RegisterCell in_normal_form(RegisterCell cell, const TypedDates& dates, const Place& place,
                            Diagnostics& warnings) {
  if (is_date(*cell.element)) {
    std::vector<std::string> read = values_of(cell);
    std::erase(read, unknown_value);
    for (std::string& date : read) {
      date = dates.read(date, cell.element->identifier, place, warnings);
    }
    cell.text = join(read, "; ");
  } else if (const std::string_view name = cell.element->identifier;
             name.ends_with("NumberOfPages") || name.ends_with("Quantity")) {
    std::vector<std::string> counts = values_of(cell);
    for (std::string& count : counts) {
      count.resize(count.size() - (count.ends_with(".0") || count.ends_with(",0") ? 2 : 0));
      if (!std::ranges::all_of(count, is_digit)) {
        throw InputError("register-cell",
                         printable(fmt::format("{} '{}' is no count; write it in digits alone",
                                               name, cell.text)),
                         place);
      }
    }
    cell.text = join(counts, "; ");
  }
  return cell;
}

std::string change_entry(const Change& change, std::string_view verb) {
  return fmt::format("{} {} from '{}' to '{}'", change.identifier, verb, change.from, change.to);
}

ImportSummary import_register(MutableModel model, Register table, const ImportOptions& options,
                              Diagnostics& warnings) {
  return RegisterImport(model, std::move(table), options, warnings).run();
}

} // namespace expressdb::documents
