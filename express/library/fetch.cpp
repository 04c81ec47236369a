#include "core/io/sha256.hpp"
#include "core/system/atomic_file.hpp"
#include "core/system/process.hpp"
#include "core/text/text.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

namespace expressdb::express {
namespace {

/// Without the user's name and password, which have no place in a log.
std::string shown_address(std::string address) {
  const std::size_t scheme_end = address.find("://");
  if (scheme_end != std::string::npos) {
    const std::size_t host = scheme_end + 3;
    if (const std::size_t at = address.rfind('@', address.find('/', host));
        at != std::string::npos && at >= host) {
      address.erase(host, at + 1 - host);
    }
  }
  return address;
}

class Download {
public:
  Download(const PublishedSchema& schema, const std::string& mirror)
      : schema_(schema),
        address_(mirror.empty()
                     ? schema.url
                     : mirror + (mirror.ends_with('/') ? "" : "/") + schema.name + ".exp") {}

  [[nodiscard]] std::string checked_bytes() const {
    std::string bytes = address_.find("://") == std::string::npos ? from_folder() : from_url();
    if (bytes.size() != schema_.size) {
      refuse_size(bytes.size());
    }
    if (const std::string found = sha256_of(bytes); found != schema_.sha256) {
      refuse("its SHA-256 is " + found);
    }
    return bytes;
  }

private:
  [[nodiscard]] std::string from_folder() const {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(address_, error);
    if (error) {
      fail(error.message());
    }
    if (size > schema_.size) {
      refuse_size(size);
    }
    return read_file(address_);
  }

  /// curl reads the usual variables for proxies and certificates by itself.
  [[nodiscard]] std::string from_url() const {
    constexpr int too_large = 63;
    const std::string redirects = address_.starts_with("https://") ? "=https" : "=https,http";
    std::optional<ProgramResult> result = run_program({"curl",
                                                       "--disable",
                                                       "--silent",
                                                       "--show-error",
                                                       "--fail",
                                                       "--globoff",
                                                       "--location",
                                                       "--max-redirs",
                                                       "5",
                                                       "--proto",
                                                       "=https,http,file",
                                                       "--proto-redir",
                                                       redirects,
                                                       "--connect-timeout",
                                                       "20",
                                                       "--speed-limit",
                                                       "100",
                                                       "--speed-time",
                                                       "30",
                                                       "--max-time",
                                                       "900",
                                                       "--max-filesize",
                                                       std::to_string(schema_.size),
                                                       "--url",
                                                       address_},
                                                      {}, schema_.size);
    if (!result) {
      fail("the program curl is not installed");
    }
    if (result->status == too_large || result->output.size() > schema_.size) {
      refuse_size(schema_.size + 1);
    }
    if (result->status != 0) {
      fail(result->messages.empty() ? fmt::format("curl ended with status {}", result->status)
                                    : abbreviated(trim(result->messages), 300));
    }
    return std::move(result->output);
  }

  [[nodiscard]] Diagnostic error(std::string code, std::string message) const {
    return {.code = std::move(code),
            .message = std::move(message),
            .notes = {{fmt::format("you can get the file from {} yourself; its SHA-256 is {}",
                                   schema_.url, schema_.sha256)},
                      {fmt::format("save it as {0}.exp and run `expressdb schema add {0}.exp`, or "
                                   "name its folder in EXPRESSDB_SCHEMA_MIRROR",
                                   schema_.name)}}};
  }
  [[noreturn]] void fail(const std::string& cause) const {
    throw SystemError(
        error("fetch-failed", fmt::format("cannot fetch {}: {}", shown_address(address_), cause)));
  }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(
        error("checksum-mismatch", fmt::format("{} is not the published {}, and is not kept: {}",
                                               shown_address(address_), schema_.name, cause)));
  }
  [[noreturn]] void refuse_size(std::uint64_t size) const {
    refuse(fmt::format("it has {} than that file's {} bytes, so its SHA-256 checksum differs",
                       size < schema_.size ? "fewer" : "more", schema_.size));
  }

  const PublishedSchema& schema_;
  std::string address_;
};

} // namespace

std::filesystem::path SchemaLibrary::fetch(const PublishedSchema& schema) const {
  const std::filesystem::path folder = folder_to_add_to() / "published";
  std::filesystem::path file = folder / std::filesystem::path(schema.name + ".exp").filename();
  if (std::error_code error; std::filesystem::file_size(file, error) != schema.size ||
                             sha256_of(read_file(file)) != schema.sha256) {
    const std::string bytes = Download(schema, folders_.mirror).checked_bytes();
    make_folder(folder);
    write_file(file, bytes);
  }
  return file;
}

} // namespace expressdb::express
