.PHONY: dist deb deb-file test-packaging

# The PGXN archive of the last commit.
dist:
	@mkdir -p build
	$(PYTHON) packaging/fill_in.py packaging/META.json.in VERSION=$(EXTVERSION) >build/META.json
	git archive --prefix=sfcindex-$(EXTVERSION)/ --add-file=build/META.json \
	    -o build/sfcindex-$(EXTVERSION).zip HEAD

deb:
	@scripts/require-packages deb
	@$(MAKE) $(PARALLEL) deb-file

deb-file: all
	packaging/make-deb $(EXTVERSION) $(MAJORVERSION)

test-packaging:
	@scripts/require-packages packaging
	test/packaging/run
