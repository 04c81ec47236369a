#include "cli/common/command.hpp"

namespace expressdb::cli {
namespace {

const Registration<> ifc_group({.name = "ifc",
                                .summary = "Answers questions about building models in IFC",
                                .example = "expressdb ifc properties house.ifc IfcDoor"});

} // namespace
} // namespace expressdb::cli
