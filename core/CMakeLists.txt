expressdb_library(core PRIVATE Threads::Threads ZLIB::ZLIB PkgConfig::libzip PkgConfig::libxxhash)
expressdb_link_seldom_used(expressdb_core nettle)
target_compile_definitions(expressdb_core PRIVATE EXPRESSDB_VERSION="${PROJECT_VERSION}")
