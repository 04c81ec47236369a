expressdb_library(xml PUBLIC ExpressDB::core PRIVATE LibXml2::LibXml2)
