from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rulebases", "0002_squashed"),
    ]

    operations = [
        migrations.AddField(
            model_name="variable",
            name="possible_high",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="variable",
            name="possible_low",
            field=models.FloatField(null=True),
        ),
    ]
