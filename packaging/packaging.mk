.PHONY: dist deb deb-file test-packaging

# The PGXN archive of the last commit.
dist: build/META.json
	git archive --prefix=sfcindex-$(EXTVERSION)/ --add-file=$< -o build/sfcindex-$(EXTVERSION).zip HEAD

build/META.json: packaging/META.json.in sfcindex.control
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(EXTVERSION)/' $< >$@

deb:
	@scripts/require-packages deb
	@$(MAKE) $(PARALLEL) deb-file

deb-file: all
	packaging/make-deb $(EXTVERSION) $(MAJORVERSION)

test-packaging:
	@scripts/require-packages packaging
	test/packaging/run
