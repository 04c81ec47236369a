#include "standards/ids/audit/auditor.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::ids {

IfcSchemas library_schemas() {
  return [library = express::SchemaLibrary()](const std::string& ifc_version) -> SchemaPtr {
    // The published edition first, as a library may also have older ones under the same name.
    std::vector<std::string> names;
    for (const express::PublishedSchema& published : express::published_schemas(ifc_version)) {
      names.push_back(published.name);
    }
    names.push_back(ifc_version);
    for (const std::string& name : names) {
      try {
        return library.load(name);
      } catch (const UsageError&) {
        continue;
      }
    }
    return nullptr;
  };
}

std::vector<Diagnostic> audit(const Requirements& requirements, const IfcSchemas& schemas) {
  struct Edition {
    SchemaPtr schema;
    std::optional<IfcTerms> terms;
  };
  std::map<std::string, Edition> editions;
  std::vector<Diagnostic> found = requirements.deviations;
  for (const Specification& specification : requirements.specifications) {
    Findings findings(requirements.file);
    std::vector<const IfcTerms*> wanted;
    for (const std::string& version : specification.ifc_versions) {
      const bool is_new = !editions.contains(version);
      Edition& edition = editions[version];
      edition.schema = is_new ? schemas(version) : edition.schema;
      if (edition.schema) {
        wanted.push_back(is_new ? &edition.terms.emplace(*edition.schema) : &*edition.terms);
      } else if (is_new) {
        findings.warn("ids-no-schema", specification.line,
                      fmt::format("names are not checked against {0}, which is not at hand; get it "
                                  "with: expressdb schema fetch {0}",
                                  version));
      }
    }
    audit_form(specification, findings);
    if (findings.disqualification.empty()) {
      audit_terms(specification, wanted, findings);
    }
    // Editions often find the same.
    std::set<std::pair<std::uint64_t, std::string>> said;
    for (Diagnostic& finding : findings.all) {
      if (said.emplace(finding.place.line, finding.message).second) {
        found.push_back(std::move(finding));
      }
    }
  }
  std::ranges::stable_sort(found, {}, [](const Diagnostic& each) { return each.place.line; });
  return found;
}

std::vector<Diagnostic> audit(Input input, const IfcSchemas& schemas, const std::string& encoding) {
  Requirements requirements;
  try {
    requirements = read(std::move(input), encoding);
  } catch (const InputError& error) {
    return error.diagnostics();
  }
  return audit(requirements, schemas);
}

} // namespace expressdb::ids
