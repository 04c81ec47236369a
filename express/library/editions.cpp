#include "express/library/editions.hpp"

#include "express/library/cached_build.hpp"
#include "express/library/standards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace expressdb::express {
namespace {

struct Edition {
  const CatalogueEntry* entry = nullptr;
  bool has_the_name = false;
  SchemaPtr schema{};
  std::size_t misfits = 0;

  [[nodiscard]] bool beats(const Edition& other) const {
    if (!other.schema || misfits != other.misfits) {
      return !other.schema || misfits < other.misfits;
    }
    return merit() > other.merit();
  }
  /// Later editions add entities, though a release candidate may have some that were dropped.
  [[nodiscard]] std::tuple<bool, bool, std::size_t> merit() const {
    return {has_the_name, !is_preliminary(entry->name), schema->entities.size()};
  }
};

bool has_attributes(const Schema& schema, EntityId entity, const std::vector<std::string>& names) {
  const std::vector<Member> members = schema.members(entity);
  return std::ranges::all_of(names, [&](const std::string& name) {
    return std::ranges::any_of(members, [&](Member member) {
      const std::string& declared = schema.attributes[member.original].name;
      return equal_ignoring_case(declared, name) || equal_ignoring_case(declared, name + "_");
    });
  });
}

std::size_t count_misfits(const Schema& schema, const std::vector<EntityUse>& uses) {
  return std::ranges::count_if(uses, [&](const EntityUse& use) {
    const EntityId entity = schema.find_entity(use.name);
    return entity == no_id || !has_attributes(schema, entity, use.attributes) ||
           (use.attribute_count && *use.attribute_count != schema.slots(entity).size());
  });
}

/// Those with the very name first.
std::vector<Edition> editions_of(const std::string& written,
                                 std::span<const CatalogueEntry> entries) {
  const std::string name = plain_schema_name(written);
  const std::string standard = standard_of(written);
  std::vector<Edition> editions;
  for (const CatalogueEntry& entry : entries) {
    const bool has_the_name =
        same_name(entry.name, name) || (!name.empty() && same_name(entry.alias, name)) ||
        (name.starts_with("IFC") && squeezed_name(entry.name) == squeezed_name(name));
    if (has_the_name || standard_of(entry.name) == standard) {
      editions.push_back({&entry, has_the_name});
    }
  }
  std::ranges::stable_sort(editions, {},
                           [](const Edition& edition) { return !edition.has_the_name; });
  return editions;
}

SchemaPtr try_to_build(const CatalogueEntry& entry, const EditionBuilder& build, const Place& place,
                       Diagnostics& diagnostics) {
  try {
    return build(entry);
  } catch (const InputError&) {
    diagnostics.add(
        {Severity::warning, "schema-unusable",
         fmt::format("schema {} has errors and is not used; 'expressdb check' shows them",
                     entry.describe()),
         place});
    return nullptr;
  }
}

} // namespace

SchemaPtr build_edition(const CatalogueEntry& entry, Catalogue& catalogue) {
  std::vector<SchemaFile> files;
  files.push_back(entry.read());
  return build_cached(files, entry.name, catalogue, nullptr);
}

SchemaPtr choose_edition(const SchemaRequest& request, std::span<const CatalogueEntry> entries,
                         const EditionBuilder& build, Diagnostics& diagnostics) {
  for (const std::string& name : request.names) {
    std::vector<Edition> editions = editions_of(name, entries);
    const bool is_plain = editions.size() == 1 && editions.front().has_the_name;
    const std::vector<EntityUse> uses = editions.empty() || is_plain || !request.sample
                                            ? std::vector<EntityUse>()
                                            : request.sample();
    Edition best;
    for (Edition& edition : editions) {
      if (!edition.has_the_name && best.has_the_name && best.misfits == 0) {
        break;
      }
      edition.schema = try_to_build(*edition.entry, build, request.place, diagnostics);
      if (edition.schema) {
        edition.misfits = count_misfits(*edition.schema, uses);
        const bool is_plausible = edition.has_the_name || edition.misfits * 2 <= uses.size();
        best = is_plausible && edition.beats(best) ? edition : best;
      }
    }
    if (best.schema && !is_plain) {
      diagnostics.add({Severity::note, "schema-chosen",
                       fmt::format("reading with schema {}, the edition at hand that fits best",
                                   best.entry->describe()),
                       request.place});
    }
    if (best.schema) {
      return best.schema;
    }
  }
  return nullptr;
}

} // namespace expressdb::express
