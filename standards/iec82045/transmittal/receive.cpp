#include "core/text/text.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/files/contents.hpp"
#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/reading/import.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/transmittal/package_reader.hpp"
#include "standards/iec82045/transmittal/receipt.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// A version that a package has brought, and the ids of the files that it names there.
struct Arrived {
  DocumentVersion version;
  std::vector<std::string> file_ids;
};

std::vector<Arrived> arrived_versions(Mutable<Document> document, const Node& element) {
  std::vector<Arrived> arrived;
  for (const Node& version : element.all("DocumentVersion")) {
    if (const auto found = version_named(document, version.first("DocumentVersionId").content())) {
      arrived.push_back({*found, values_at(version, "/DigitalFile/@FileId")});
    }
  }
  if (arrived.empty()) {
    arrived.push_back({find_version(document), {}});
  }
  return arrived;
}

/// The file that an enclosure names, or the only one; failing that, a new one of the last version.
std::pair<DocumentVersion, DigitalFile>
file_for(const Node& enclosure, const std::vector<Arrived>& arrived, ContentRecorder& recorder) {
  const std::string name = value_at(enclosure, "@FileName|@Location");
  const std::string_view id = enclosure["FileId"];
  std::vector<std::pair<DocumentVersion, DigitalFile>> found;
  for (const auto& [version, file_ids] : arrived) {
    for (const DigitalFile file : digital_files_of(version)) {
      const bool fits = !id.empty()     ? as_token(file.id_()) == id
                        : !name.empty() ? base_name(file_name_of(file)) == base_name(name)
                                        : holds(file_ids, file.id_());
      if (fits) {
        found.emplace_back(version, file);
      }
    }
  }
  if (found.size() == 1 || (!found.empty() && (!id.empty() || !name.empty()))) {
    return found.back();
  }
  const DocumentVersion version = arrived.back().version;
  const std::string own = name.empty() ? name_of(version.version_of()) + '_' + name_of(version)
                                       : std::string(base_name(name));
  const std::vector<DigitalFile> files = digital_files_of(version);
  const auto known = std::ranges::find(files, own, file_name_of);
  return {version, known != files.end() ? *known : recorder.add_file(version, own)};
}

/// False if the package does not hold it.
bool store_enclosure(const Enclosure& enclosure, const std::vector<Arrived>& arrived,
                     ContentRecorder& recorder, MutableModel model, const std::string& package) {
  const Node& element = enclosure.element;
  const auto refuse = [&](const char* code, const std::string& message) {
    throw InputError(code, printable(message), {package, element.line});
  };
  const std::string name = value_at(element, "@FileName|@Location");
  if (!enclosure.open) {
    if (!element["Sha256"].empty()) {
      refuse("file-missing", fmt::format("the package lacks the file {}", name));
    }
    return false;
  }
  const StoredFile content = store_file(model, enclosure.open());
  if ((!element["Sha256"].empty() && to_lower(element["Sha256"]) != content.sha256) ||
      (!element["Size"].empty() && element["Size"] != std::to_string(content.size))) {
    refuse("file-checksum", fmt::format("the file {} is not as it was sent: it has {} and the "
                                        "checksum {}",
                                        name, counted(content.size, "byte"), content.sha256));
  }
  const auto [version, file] = file_for(element, arrived, recorder);
  const std::string known = checksum_of(file);
  if (!known.empty() && known != content.sha256) {
    refuse("file-changed", fmt::format("{} has the file {} already, with other content; ask for a "
                                       "new version, or first remove the file that is here",
                                       label_of(version), file_name_of(file)));
  }
  if (known.empty()) {
    recorder.record(version, file, content);
  }
  return true;
}

void note_arrival(Records& records, Actor& actor, DocumentVersion version,
                  const std::string& number, const Act& act) {
  const std::string day = day_for(version, act);
  const std::string entry = number.empty() ? "Received" : "Received with " + number;
  if (std::ranges::any_of(referring<LogbookEntry>(version),
                          [&](LogbookEntry line) { return line.description() == entry; })) {
    return;
  }
  for (const Delivery& delivery : deliveries_under(version, number)) {
    if (actor.acts_for(delivery.recipient.is_party()) && !delivery.recipient.received_date()) {
      records.set_receipt(delivery.distribution, for_writing(records.model, delivery.recipient),
                          day, "");
    }
  }
  records.log(version, records.role(act.by, RoleType::custodian), day, entry);
}

} // namespace

Arrival receive(MutableModel model, const std::filesystem::path& path, const Act& act,
                const ImportOptions& options) {
  Diagnostics warnings;
  const Package package(path, options.encoding, warnings);
  Arrival arrival{.is_receipt = package.request.starts_with(receipt_request)};
  if (arrival.is_receipt) {
    arrival.number = package.request.substr(receipt_request.size());
    arrival.versions_acknowledged =
        take_receipt(model, package.documents, arrival.number, package.name);
    pass_on(warnings, options);
    return arrival;
  }
  arrival.number = package.request.starts_with(transmittal_request)
                       ? package.request.substr(transmittal_request.size())
                       : value_at(package.documents.front(), "/Delivery/@DeliveryId");
  Importer importer(model, warnings, options.changes);
  std::vector<Mutable<Document>> documents;
  for (const Node& element : package.documents) {
    documents.push_back(importer.take(element, package.name));
  }
  arrival.imported = importer.finish();

  Records records(model);
  Actor actor(act.by);
  std::vector<std::vector<Arrived>> arrived;
  std::set<InstanceId> distinct;
  for (std::size_t index = 0; index < documents.size(); ++index) {
    distinct.insert(documents[index].id());
    for (const Arrived& one :
         arrived.emplace_back(arrived_versions(documents[index], package.documents[index]))) {
      note_arrival(records, actor, one.version, arrival.number, act);
    }
  }
  arrival.imported.documents_read = distinct.size();
  ContentRecorder recorder(model, act);
  for (const Enclosure& enclosure : package.enclosures) {
    if (store_enclosure(enclosure, arrived[enclosure.document], recorder, model, package.name)) {
      ++arrival.files;
    } else {
      warnings.add_summed(
          {Severity::warning,
           "file-missing",
           fmt::format("{} is not enclosed; `documents attach` takes it when it comes",
                       printable(value_at(enclosure.element, "@FileName|@Location|@FileId"))),
           {package.name, enclosure.element.line}});
    }
  }
  pass_on(warnings, options);
  return arrival;
}

} // namespace expressdb::documents
