from typing import Any

import django.db.models.deletion
from django.db import migrations, models

FIGURE = ("limit", "as_published", "value", "low", "high", "exclusive", "text", "step")


def carry_over(apps: Any, schema_editor: Any) -> None:
    """Make each capability a statement. None was ever reviewed or shown, so each is a draft."""
    capabilities, statements, limits = (
        apps.get_model("alloys", name).objects.using(schema_editor.connection.alias)
        for name in ("Capability", "ProcessStatement", "ProcessLimit")
    )
    for old in capabilities.all():
        statement = statements.create(
            slug=f"capability-{old.pk}",
            process_id=old.process_id,
            source_id=old.source_id,
            locator=old.locator,
            note=old.note,
        )
        statement.families.set(old.families.all())
        limits.create(
            statement=statement,
            reach="extreme" if old.extreme else "",
            **{name: getattr(old, name) for name in FIGURE},
        )


class Migration(migrations.Migration):
    dependencies = [
        ("alloys", "0002_molds_and_metalcasters"),
    ]

    operations = [
        migrations.CreateModel(
            name="ProcessStatement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "slug",
                    models.SlugField(help_text="Its permanent name.", max_length=120, unique=True),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("published", "Published"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                (
                    "is_narrow",
                    models.BooleanField(
                        default=False,
                        help_text="It describes one foundry, or one variant of the process, so going beyond its figures never makes the process unsuitable.",
                        verbose_name="one foundry or variant",
                    ),
                ),
                (
                    "locator",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="place in the source"
                    ),
                ),
                ("note", models.TextField(blank=True)),
                (
                    "caution",
                    models.TextField(blank=True, help_text="A doubt that every user should see."),
                ),
                (
                    "also_covers",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Other processes that it holds for. A process's kinds are not covered otherwise.",
                        related_name="+",
                        to="alloys.process",
                    ),
                ),
                (
                    "families",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Those that the source lists. With none, its figures count for every metal.",
                        related_name="+",
                        to="alloys.family",
                        verbose_name="metals",
                    ),
                ),
                (
                    "process",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="statements",
                        to="alloys.process",
                    ),
                ),
                (
                    "rare_families",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Those that it lists with a reservation, such as “some” or “less often”.",
                        related_name="+",
                        to="alloys.family",
                        verbose_name="occasional metals",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="process_statements",
                        to="alloys.source",
                    ),
                ),
            ],
            options={
                "ordering": ["slug"],
            },
        ),
        migrations.CreateModel(
            name="ProcessLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "as_published",
                    models.CharField(
                        help_text="With its unit: 65 ksi, 170-207 HB, <0.005 %.", max_length=200
                    ),
                ),
                ("value", models.FloatField(editable=False, null=True)),
                ("low", models.FloatField(editable=False, null=True)),
                ("high", models.FloatField(editable=False, null=True)),
                ("exclusive", models.BooleanField(default=False, editable=False)),
                ("text", models.CharField(blank=True, editable=False, max_length=200)),
                ("step", models.FloatField(editable=False, null=True)),
                (
                    "limit",
                    models.CharField(
                        choices=[
                            ("min_weight", "Lightest casting"),
                            ("max_weight", "Heaviest casting"),
                            ("weight_remark", "Remark on weight"),
                            ("max_size", "Largest size"),
                            ("size_remark", "Remark on size"),
                            ("min_section", "Thinnest section"),
                            ("max_section", "Thickest section"),
                            ("tolerance", "Tolerance"),
                            ("tolerance_growth", "Tolerance added with length"),
                            ("tolerance_share", "Tolerance as a share of length"),
                            ("tolerance_grade", "ISO 8062 grade"),
                            ("tolerance_remark", "Remark on tolerance"),
                            ("surface_finish", "Surface finish"),
                            ("min_quantity", "Smallest quantity"),
                            ("max_quantity", "Largest quantity"),
                            ("quantity_remark", "Remark on quantity"),
                            ("draft", "Draft"),
                            ("lead_time", "Lead time"),
                            ("tooling_cost", "Tooling cost"),
                            ("remark", "Other remark"),
                        ],
                        max_length=30,
                    ),
                ),
                (
                    "reach",
                    models.CharField(
                        blank=True,
                        choices=[("typical", "Typical"), ("extreme", "Extreme")],
                        help_text="Blank if the source does not say.",
                        max_length=10,
                    ),
                ),
                (
                    "up_to",
                    models.CharField(
                        blank=True,
                        help_text="The longest dimension that a tolerance holds for, such as 3 in. Blank is 1 in.",
                        max_length=30,
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=300)),
                (
                    "family",
                    models.ForeignKey(
                        blank=True,
                        help_text="Blank if it holds for all of the statement's metals.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="alloys.family",
                        verbose_name="only for",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="limits",
                        to="alloys.processstatement",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="processstatement",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["draft", "published", "withdrawn"])),
                name="process_statement_status_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="processlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("text", ""), ("value__isnull", False), ("high", None), ("low", None)),
                    models.Q(
                        ("text", ""),
                        ("value", None),
                        models.Q(("high", None), ("low", None), _negated=True),
                    ),
                    models.Q(
                        ("value", None),
                        ("high", None),
                        ("low", None),
                        models.Q(("text", ""), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="processlimit_is_number_range_bound_or_text",
            ),
        ),
        migrations.AddConstraint(
            model_name="processlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("low__lte", models.F("high")), ("low", None), ("high", None), _connector="OR"
                ),
                name="processlimit_range_rises",
                violation_error_message="The minimum is above the maximum.",
            ),
        ),
        migrations.AddConstraint(
            model_name="processlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("as_published", ""), _negated=True),
                name="processlimit_keeps_published_text",
            ),
        ),
        migrations.RunPython(carry_over),
        migrations.DeleteModel(
            name="Capability",
        ),
    ]
