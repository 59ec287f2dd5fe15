import django.db.models.deletion
import django.utils.timezone
import uuid
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('accounts', '0001_initial'),
        ('documents', '0001_initial'),
        ('jobs', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Answer',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(help_text='A hash of the person, the QSE and the key.', max_length=64, unique=True)),
                ('request', models.CharField(help_text='A hash of what was asked.', max_length=64)),
                ('status', models.PositiveSmallIntegerField()),
                ('headers', models.JSONField()),
                ('body', models.BinaryField()),
                ('at', models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name='Feed',
            fields=[
                ('id', models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ('name', models.CharField(max_length=100, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name='Token',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=100)),
                ('scopes', models.JSONField()),
                ('digest', models.CharField(help_text='Of the secret, which is not kept.', max_length=64, unique=True)),
                ('ending', models.CharField(help_text='Of the secret, so that a person can tell which it is.', max_length=4)),
                ('made_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('expires_at', models.DateTimeField()),
                ('revoked_at', models.DateTimeField(null=True)),
                ('used_at', models.DateTimeField(null=True)),
                ('minute', models.BigIntegerField(default=0, help_text='Since 1970: the one whose requests are counted.')),
                ('requests', models.PositiveIntegerField(default=0)),
                ('owner', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('qse', models.ForeignKey(help_text='None for ERCOT.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.qse')),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='Submission',
            fields=[
                ('id', models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ('at', models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                ('dry_run', models.BooleanField()),
                ('only_listed', models.BooleanField()),
                ('body', models.BinaryField(help_text='Its JSON, until it has been read. Empty if it came as files.')),
                ('saved', models.TextField(blank=True, help_text='JSON of what was saved, which commits with it.')),
                ('outcome', models.TextField(blank=True, help_text='JSON, as the API gives it.')),
                ('evidence', models.ManyToManyField(related_name='+', to='documents.document')),
                ('files', models.ManyToManyField(related_name='+', to='documents.document')),
                ('job', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='jobs.job')),
                ('qse', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.qse')),
                ('token', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='api.token')),
            ],
        ),
        migrations.CreateModel(
            name='Sighting',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('item', models.CharField(max_length=200)),
                ('mark', models.CharField(blank=True, help_text='A hash of its state. Blank once it has gone.', max_length=32)),
                ('position', models.BigIntegerField()),
                ('feed', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='sightings', to='api.feed')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('feed', 'item'), name='one_sighting')],
            },
        ),
    ]
