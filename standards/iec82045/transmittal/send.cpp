#include "core/text/text.hpp"
#include "core/zip/file_names.hpp"
#include "core/zip/zip_writer.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/files/contents.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/stages.hpp"
#include "standards/iec82045/transmittal/package.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"
#include "xml/writer.hpp"

#include <fmt/core.h>
#include <nettle/base64.h>

namespace expressdb::documents {
namespace {

void erase_children(Node& parent, std::initializer_list<std::string_view> names) {
  std::erase_if(parent.children, [&](const Node& child) { return holds(names, child.name); });
}

std::string free_number(Model model, const std::string& wanted) {
  std::set<std::string> taken;
  for (const Distribution distribution : model.all<Distribution>()) {
    taken.insert(as_token(number_of(distribution)));
  }
  if (!wanted.empty() && taken.contains(as_token(wanted))) {
    refuse_change(fmt::format("there is a transmittal {} already", wanted));
  }
  std::string number = wanted;
  for (std::size_t count = 1; number.empty() || taken.contains(as_token(number)); ++count) {
    number = fmt::format("T-{:04}", count);
  }
  return number;
}

/// Annex B gives each Document one file, so a version with several stands once for each.
Node with_one_file(Node document, const std::string& file_id) {
  Node& version = changeable(document.first("DocumentVersion"));
  for (const Node& representation : version.all("StoredDocumentRepresentation")) {
    std::erase_if(changeable(representation).children,
                  [&](const Node& file) { return as_token(file["FileId"]) != file_id; });
  }
  std::erase_if(version.children, [](const Node& child) {
    return child.is("StoredDocumentRepresentation") && child.children.empty();
  });
  return document;
}

void write_base64(const ByteStream& content, xml::Writer& writer,
                  const std::function<void()>& flush) {
  constexpr std::size_t bytes_a_line = 57;
  std::string waiting;
  const auto write_lines = [&](std::size_t least) {
    std::string_view rest = waiting;
    std::string lines;
    while (rest.size() >= least) {
      const std::string_view bytes = rest.substr(0, bytes_a_line);
      lines.append(1, '\n').append(BASE64_ENCODE_RAW_LENGTH(bytes.size()), '=');
      base64_encode_raw(&lines[lines.size() - BASE64_ENCODE_RAW_LENGTH(bytes.size())], bytes.size(),
                        reinterpret_cast<const std::uint8_t*>(bytes.data()));
      rest.remove_prefix(bytes.size());
    }
    waiting.erase(0, waiting.size() - rest.size());
    writer.text(lines);
    flush();
  };
  drain(content, [&](std::string_view piece) {
    waiting += piece;
    write_lines(bytes_a_line);
  });
  write_lines(1);
}

/// Gives a DocumentFile that has been opened its content, or says where that is.
using Enclose = std::function<void(xml::Writer&, FileReport&)>;

/// Returns the files of each version, and what is left of the XML after the last `enclose`.
std::pair<std::vector<std::vector<FileReport>>, std::string>
write_metadata(const Transmittal& transmittal, const std::string& number, const Enclose& enclose) {
  xml::Writer writer;
  writer.open(package_element).element("ServiceRequest", std::string(transmittal_request) + number);
  Renderer renderer;
  std::vector<std::vector<FileReport>> files;
  for (const DocumentVersion version : transmittal.versions) {
    const Node document = outgoing_element(renderer, version, number);
    files.emplace_back();
    for (const DigitalFile file : digital_files_of(version)) {
      FileReport& report = files.back().emplace_back(report_on(version, file));
      const std::string id = file.id_().empty() ? std::string(unknown_value) : as_token(file.id_());
      writer.tree(with_one_file(document, id))
          .open("DocumentFile", {{"FileId", id}, {"FileName", report.name}});
      if (report.size) {
        writer.attribute("Size", std::to_string(*report.size)).attribute("Sha256", report.sha256);
        enclose(writer, report);
      }
      writer.close();
    }
    if (files.back().empty()) {
      writer.tree(document).open("DocumentFile").close();
    }
  }
  return {std::move(files), writer.finish()};
}

void write_zip(const Transmittal& transmittal, const std::string& number,
               const std::filesystem::path& path, const Act& act) {
  ZipWriter zip(path);
  FileNames names;
  const Model model = transmittal.versions.front().model();
  auto [files, xml] =
      write_metadata(transmittal, number, [&](xml::Writer& writer, FileReport& file) {
        file.name = names.take(file.name);
        writer.attribute("Location", "files/" + file.name);
        zip.add("files/" + file.name, *file.size,
                [model, checksum = file.sha256] { return open_stored_file(model, checksum); });
      });
  zip.add(std::string(package_metadata_name), std::move(xml));
  zip.add("cover.html", cover_page(transmittal, number, files, act));
  zip.commit();
}

void write_xml(const Transmittal& transmittal, const std::string& number,
               const std::filesystem::path& path) {
  AtomicFile output(path);
  const auto enclose = [&](xml::Writer& writer, FileReport& file) {
    write_base64(open_stored_file(file.version->model(), file.sha256), writer, [&] {
      output.write(writer.buffer().view());
      writer.buffer().clear();
    });
  };
  output.write(write_metadata(transmittal, number, enclose).second);
  output.commit();
}

void warn_of_gaps(DocumentVersion version, Diagnostics& warnings) {
  const auto warn = [&](const char* code, const std::string& what) {
    warnings.add_summed({Severity::warning, code, printable(label_of(version) + what)});
  };
  const std::vector<FileReport> files = files_of(version);
  if (files.empty()) {
    warn("file-missing", " has no file, so only its metadata are sent");
  }
  for (const FileReport& file : files) {
    if (!file.size) {
      warn("file-missing", fmt::format(" goes without {}, which is not attached", file.name));
    }
  }
  const std::vector<Stage> stages = stages_of(version);
  if (std::ranges::none_of(stages,
                           [](auto& stage) { return value_of(stage.status) == "Released"; }) ||
      ends_release(stages.back().status.status_value())) {
    warn("not-released", " is not released");
  }
  if (std::ranges::any_of(stages, [](const Stage& stage) { return is_limited(stage.status); })) {
    warn("documents-left-out",
         " has a status for some countries, parties or domains only, for which "
         "the DTD has no place");
  }
}

} // namespace

Node outgoing_element(Renderer& renderer, DocumentVersion version, const std::string& number) {
  std::vector<std::string> left_out;
  Node document = renderer.exported(version.version_of(), left_out);
  const Node bare = renderer.bare(version.version_of(), left_out);
  const Node& from_model = version_element(bare, name_of(version));
  const Node& exported = version_element(document, name_of(version));
  Node own = exported.absent() ? from_model : exported;
  // One that the Document names could be taken for this version's.
  if (own.first("DocumentRevision").absent() && !from_model.first("DocumentRevision").absent()) {
    insert_child(own, from_model.first("DocumentRevision"));
  }
  erase_children(document, {"DocumentVersion", "DocumentRevision", "SubscriptionList"});
  erase_children(own, {"LogBookEntry", "ArchivingStatus"});
  for (const Node& representation : own.all("StoredDocumentRepresentation")) {
    erase_children(changeable(representation), {"Carrier", "AddressOnCarrier"});
  }
  std::erase_if(own.children, [&](const Node& child) {
    return (child.is("Delivery") && as_token(child["DeliveryId"]) != as_token(number)) ||
           (child.is("StoredDocumentRepresentation") && child.children.empty());
  });
  insert_child(document, std::move(own));
  return document;
}

std::vector<Mutable<DocumentVersion>> versions_to_send(MutableModel model,
                                                       const std::vector<std::string>& names) {
  const DocumentIndex index(model);
  std::vector<Mutable<DocumentVersion>> versions;
  for (const std::string& name : names) {
    const std::size_t sign = index.has(name) ? std::string::npos : name.rfind('@');
    const Document document = index.find(name.substr(0, sign));
    versions.push_back(
        for_writing(model, sign != std::string::npos
                               ? find_version(document, name.substr(sign + 1))
                               : released_version(document).value_or(find_version(document))));
  }
  return versions;
}

std::string send(const Transmittal& transmittal, const std::filesystem::path& package,
                 const Act& act, Diagnostics* warnings) {
  const std::string extension = to_lower(package.extension().string());
  if (transmittal.versions.empty() || (extension != ".zip" && extension != ".xml")) {
    throw UsageError(
        "documents-change",
        "a transmittal needs at least one version, and a name that ends in .zip or .xml");
  }
  Transmittal sent{.dispatch = transmittal.dispatch};
  sent.dispatch.id = free_number(transmittal.versions.front().model(), sent.dispatch.id);
  Records records(transmittal.versions.front().model());
  std::set<InstanceId> met;
  Diagnostics unheard;
  for (const auto version : transmittal.versions) {
    if (met.insert(version.id()).second) {
      record_distribution(records, sent.versions.emplace_back(version), sent.dispatch, act);
      warn_of_gaps(version, warnings != nullptr ? *warnings : unheard);
    }
  }
  extension == ".zip" ? write_zip(sent, sent.dispatch.id, package, act)
                      : write_xml(sent, sent.dispatch.id, package);
  return sent.dispatch.id;
}

} // namespace expressdb::documents
