#include "cli/common/command.hpp"

namespace expressdb::cli {
namespace {

const Registration<> idm_group({.name = "idm",
                                .summary = "Works with IDM specifications (ISO 29481-3, idmXML)",
                                .example = "expressdb idm check door_handover.xml"});

} // namespace
} // namespace expressdb::cli
