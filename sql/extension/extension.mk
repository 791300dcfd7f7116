# The install and update scripts of both extensions, joined from fragments.
#
# sql/extension/NAME/VERSION/*.sql is what that version adds or alters, in the order of the names.
# An update script holds the fragments of its version, and an install script those of every version
# up to its own. So a new file in the current version's directory goes into both.
#
# Scripts are made for the released versions too. They replace those of an earlier `make install`,
# which lack the guards, and which any user could still run by naming their VERSION.
VERSIONS = 0.1.0 0.2.0 0.3.0
ifneq ($(lastword $(VERSIONS)),$(EXTVERSION))
$(error Add $(EXTVERSION) to VERSIONS in sql/extension/extension.mk)
endif

DATA = $(wildcard sql/extension/*.control)
DATA_built :=

GUARDS_sfcindex = header schema
GUARDS_sfcindex_postgis = header schema version

# $(call script_rule,EXTENSION,FILE'S VERSIONS,FRAGMENTS' VERSIONS)
# The directories are prerequisites so that a script follows the removal of a fragment.
define script_rule
DATA_built += build/$(1)--$(2).sql
build/$(1)--$(2).sql: $(GUARDS_$(1):%=sql/extension/guards/%.sql) \
    $(foreach version,$(3),$(sort $(wildcard sql/extension/$(1)/$(version)/*.sql))) \
    sql/extension/guards/references.sql \
    $(wildcard sql/extension/$(1) $(3:%=sql/extension/$(1)/%)) sql/extension/extension.mk
	@mkdir -p $$(@D)
	@sed 's/@EXTENSION@/$(1)/g' $$(filter %.sql,$$^) >$$@
endef

# $(call version_rules,EXTENSION,VERSION,EARLIER VERSIONS)
define version_rules
$(eval $(call script_rule,$(1),$(2),$(3) $(2)))
$(if $(3),$(eval $(call script_rule,$(1),$(lastword $(3))--$(2),$(2))))
endef

earlier_versions :=
$(foreach version,$(VERSIONS), \
    $(foreach name,$(EXTENSION),$(call version_rules,$(name),$(version),$(earlier_versions))) \
    $(eval earlier_versions += $(version)))
