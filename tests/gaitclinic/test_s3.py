"""Recordings in a bucket, on a local imitation of S3."""

import boto3
import pytest

from tests.gaitclinic.clinics import Clinic
from tests.patients.records import walk_csv
from tests.servers import output
from tests.services import S3

KEYS = {"aws_access_key_id": "made-up", "aws_secret_access_key": "made-up"}


@pytest.fixture(scope="module")
def s3():
    with S3() as server:
        yield server


def on_s3(s3, name):
    return {key.upper(): value for key, value in KEYS.items()} | {
        "AWS_MAX_ATTEMPTS": "1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "GAITCLINIC_S3_BUCKET": name,
        "GAITCLINIC_S3_ENDPOINT": s3.url,
        "GAITCLINIC_SECRET_KEY": "0123456789abcdef" * 4,
    }


def new_bucket(s3, name):
    service = boto3.resource("s3", "us-east-1", endpoint_url=s3.url, **KEYS)
    return service.create_bucket(Bucket=name)


def contents(bucket):
    return {item.key: item.get()["Body"].read() for item in bucket.objects.all()}


def test_a_clinic_keeps_its_recordings_there_and_moves_to_another_bucket(s3, tmp_path):
    first, second = new_bucket(s3, "first"), new_bucket(s3, "second")
    with Clinic(tmp_path / "a", **on_s3(s3, "first")) as clinic:
        clinic.start().assert_analysed_once(clinic.upload())
        output(clinic.run("check"))
        output(clinic.run("backup", tmp_path / "backup.zip"))
    assert list(contents(first).values()) == [walk_csv()]
    assert clinic.stored_files() == set()
    output(Clinic(tmp_path / "b", **on_s3(s3, "second")).run("restore", tmp_path / "backup.zip"))
    assert contents(second) == contents(first)


def test_without_the_bucket_an_upload_is_refused_whole(s3, tmp_path):
    with Clinic(tmp_path, **on_s3(s3, "absent")) as clinic:
        response = clinic.start().send()
        assert response.status_code == 503
        assert "store of recordings" in response.json()["message"]
        assert clinic.get("/api/v1/sessions/")["results"] == []
        assert "Check GAITCLINIC_S3_" in clinic.run("check").stderr
