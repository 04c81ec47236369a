#pragma once

#include <expressdb/iec82045/control.hpp>
#include <expressdb/iec82045/exchange.hpp>

// Sending versions with their files to another party, and the receipt that comes back. If one of
// these throws, roll the transaction back.
namespace expressdb::documents {

struct Transmittal {
  std::vector<Mutable<iec82045::DocumentVersion>> versions{};
  /// With no `id`, it gets the next free one of T-0001, T-0002 and so on.
  Dispatch dispatch{};
};

/// Each name is a document, for its released version or else its newest, or is `ID@VERSION`.
[[nodiscard]] std::vector<Mutable<iec82045::DocumentVersion>>
versions_to_send(MutableModel model, const std::vector<std::string>& names);

/// Records the distribution and writes the package: for a name that ends in `.xml` Annex B's
/// `DocumentWithMetadata` with the files within it, and for `.zip` that XML, the files and a cover
/// page. Returns the transmittal's number.
std::string send(const Transmittal& transmittal, const std::filesystem::path& package,
                 const Act& act, Diagnostics* warnings = nullptr);

struct Arrival {
  /// Of the transmittal, if it has one.
  std::string number{};
  ImportSummary imported{};
  std::size_t files = 0;
  /// Whether it was the receipt for a transmittal that was sent from here.
  bool is_receipt = false;
  std::size_t versions_acknowledged = 0;
};

/// Takes in a package or a receipt. Throws `InputError` if a file fails its checksum, or differs
/// from the one that its version has already.
Arrival receive(MutableModel model, const std::filesystem::path& package, const Act& act,
                const ImportOptions& options = {});

/// Acknowledges all that `act.by` owes of the transmittal, and returns those versions. With a
/// path, it writes the receipt that the sender gives to `receive`, also a second time.
std::vector<iec82045::DocumentVersion>
acknowledge_transmittal(MutableModel model, std::string_view number, const Act& act,
                        const std::filesystem::path& receipt = {});

} // namespace expressdb::documents
