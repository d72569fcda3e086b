// On a new dataset's form, offer the usual properties of the chosen grade's family.
// The server has already filled in a row for each of the catalogue's usual properties.
// The selects are select2 widgets, whose events reach only listeners that are added with jQuery.
const usualPropertiesUrl = document.currentScript.dataset.url;
const gradeSelect = document.getElementById("id_grade");

function propertySelect(row) {
  return row.querySelector(".field-property select");
}

// Whether the row names a property and the user has not touched it. Only such a row may be given
// another property: in any other row, that could mislabel a value.
function isUnusedSuggestion(row) {
  if (!propertySelect(row).value || row.dataset.edited) return false;
  if (row.contains(document.activeElement)) return false;
  const fields = row.querySelectorAll("input[type=text], .field-basis select");
  return [...fields].every((field) => !field.value);
}

function setProperty(row, property) {
  const select = propertySelect(row);
  select.replaceChildren(new Option(property?.label ?? "", property?.id ?? "", true, true));
  django.jQuery(select).trigger("change");
}

async function offerUsualProperties() {
  const grade = gradeSelect.value;
  const response = await fetch(`${usualPropertiesUrl}?${new URLSearchParams({ grade })}`);
  if (!response.ok || response.redirected) return; // A redirect leads to the login page.
  const { results } = await response.json();
  if (grade !== gradeSelect.value) return; // Another grade was chosen meanwhile.

  const rows = [...document.querySelectorAll("#values-group .form-row:not(.empty-form)")];
  const unusedRows = rows.filter(isUnusedSuggestion);
  const usedIds = rows.filter((row) => !unusedRows.includes(row)).map((row) => propertySelect(row).value);
  const properties = results.filter((property) => !usedIds.includes(String(property.id)));
  unusedRows.forEach((row, index) => setProperty(row, properties[index]));
}

django.jQuery(gradeSelect).on("change", offerUsualProperties);
django.jQuery("#values-group").on("select2:opening input", ".form-row", (event) => {
  event.currentTarget.dataset.edited = "true";
});
