#include "cli/common/command.hpp"

namespace expressdb::cli {
namespace {

const Registration<> ids_group({.name = "ids",
                                .summary = "Checks IFC models against requirements in IDS 1.0",
                                .example = "expressdb ids check handover.ids house.ifc"});

} // namespace
} // namespace expressdb::cli
